// Makes Node's own `import` of a live file, as by a plugin loader in a package, give the kernel's instance.
import { fileURLToPath } from 'node:url'
import type { Kernel, Namespace } from '../../../ports.ts'
import { FACADE_KEY, type FacadeHost, facadeSource } from './facade.ts'
import { hookFromThread } from './hook-thread.ts'
import { errorCode, isLivePath, modules } from './node-module.ts'

type LoadHook = (
  url: string,
  context: { conditions?: Iterable<string> },
  next: (url: string, context: object) => object,
) => object
const { registerHooks } = modules as { registerHooks?: (hooks: { load: LoadHook }) => void }

function livePathOf(url: string): string | undefined {
  const path = url.startsWith('file:') ? fileURLToPath(url) : undefined
  return path && isLivePath(path) ? path : undefined
}

/** What `import` makes of a result of `require`. */
function asNamespace(exports: unknown): Namespace {
  const properties = Object(exports) as Namespace
  if (Reflect.get(properties, Symbol.toStringTag) === 'Module') return properties
  return { ...(properties === exports && properties), default: exports }
}

export class SharedImports implements FacadeHost {
  #kernel!: Kernel
  #installed = false
  /** How to get today's exports of each file that has a facade. */
  readonly #exports = new Map<string, () => Namespace>()
  readonly #copies: (() => void)[] = []

  connect(kernel: Kernel): void {
    this.#kernel = kernel
  }

  /** Hooks cost start-up time, so they wait for the first package. */
  install(): void {
    if (this.#installed) return
    this.#installed = true
    Object.defineProperty(globalThis, Symbol.for(FACADE_KEY), { value: this })
    if (!registerHooks) return hookFromThread((url) => this.#importFacade(url))
    registerHooks({
      load: (url, context, next) => {
        const path = livePathOf(url)
        if (!path || [...(context.conditions ?? [])].includes('require')) return next(url, context)
        return { format: 'module', source: this.#requireFacade(path), shortCircuit: true }
      },
    })
  }

  refresh(): void {
    for (const copy of this.#copies) copy()
  }

  follow(path: string, copy: (read: (name: string) => unknown) => void): void {
    const read = (name: string): unknown => {
      try {
        return this.#exports.get(path)!()[name]
      } catch {
        // In an import cycle, the binding may not be initialised yet.
        return undefined
      }
    }
    this.#copies.push(() => copy(read))
    copy(read)
  }

  async import(path: string): Promise<object> {
    return (await this.#kernel.importFile(path)).namespace
  }

  #requireFacade(path: string): string {
    const exports = (): Namespace => asNamespace(this.#kernel.requireFile(path))
    try {
      return this.#facade(path, exports)
    } catch (error) {
      if (errorCode(error) !== 'ERR_REQUIRE_ASYNC_MODULE') throw error
      return facadeSource(path, [])
    }
  }

  async #importFacade(url: string): Promise<string | undefined> {
    const path = livePathOf(url)
    if (!path) return undefined
    try {
      const { namespace } = await this.#kernel.importFile(path)
      return this.#facade(path, () => namespace)
    } catch {
      // The error cannot cross to the other thread as it is. The facade's `then` meets it again.
      return facadeSource(path, [])
    }
  }

  #facade(path: string, exports: () => Namespace): string {
    this.#exports.set(path, exports)
    return facadeSource(
      path,
      Reflect.ownKeys(exports()).filter((key) => typeof key === 'string'),
    )
  }
}
