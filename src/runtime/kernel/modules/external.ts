import type { Namespace } from '../../ports.ts'
import type { Runtime } from '../runtime.ts'
import type { Export } from './bindings.ts'
import { Dependency, type Lookup } from './dependency.ts'
import { getterFor } from './getters.ts'

/** A package or builtin, which the realm loads when its turn comes. */
export class External extends Dependency {
  readonly #runtime: Runtime
  readonly #load: () => { namespace: Namespace } | Promise<{ namespace: Namespace }>
  readonly #exports = new Map<string, Export>()
  #namespace: Namespace | undefined

  constructor(runtime: Runtime, load: () => { namespace: Namespace } | Promise<{ namespace: Namespace }>) {
    super()
    this.#runtime = runtime
    this.#load = load
    this.status = 'linked'
  }

  get dependencies(): Dependency[] {
    return []
  }

  execute(): Promise<void> | undefined {
    const loaded = this.#runtime.tracer.within(undefined, this.#load)
    const keep = ({ namespace }: { namespace: Namespace }): undefined => void (this.#namespace = namespace)
    return loaded instanceof Promise ? loaded.then(keep) : keep(loaded)
  }

  lookUp(name: string): Lookup {
    if (!this.#namespace) return 'pending'
    if (!(name in this.#namespace)) return undefined
    if (!this.#exports.has(name))
      this.#exports.set(name, { get: getterFor(this.#runtime.realm, this.#namespace, name) })
    return this.#exports.get(name)
  }

  exportNames(): string[] {
    return Object.keys(this.#namespace ?? {})
  }

  namespace(): Namespace {
    if (this.#namespace) return this.#namespace
    throw new ReferenceError('Cannot access a package before it has been loaded')
  }

  view(): object {
    return this.namespace()
  }
}
