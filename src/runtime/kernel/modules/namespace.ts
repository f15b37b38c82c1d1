// Namespace objects. A real one could never gain or lose a name, so these are proxies.
import type { Namespace } from '../../ports.ts'
import { Accessors, type Export } from './bindings.ts'

type Inspect = (value: unknown, options: object) => string

const namespaces = new WeakMap<object, LiveNamespace>()

/** Previews and completion do not look into a proxy, so they get a copy of a namespace. Other values pass through. */
export function plainly(value: unknown): unknown {
  return namespaces.get(value as object)?.copy() ?? value
}

export class LiveNamespace {
  readonly object: Namespace
  readonly #accessors = new Accessors()
  readonly view = this.#accessors.view
  readonly #list: () => Map<string, Export>
  #exports = new Map<string, Export>()

  constructor(list: () => Map<string, Export>) {
    this.#list = list
    const target = Object.create(null, {
      [Symbol.toStringTag]: { value: 'Module' },
      [Symbol.for('nodejs.util.inspect.custom')]: { value: this.#print, configurable: true },
    }) as Namespace
    this.object = new Proxy(target, this.#traps())
    namespaces.set(this.object, this)
  }

  refresh(): void {
    const next = this.#list()
    for (const name of this.#exports.keys()) if (!next.has(name)) this.#accessors.remove(name)
    next.forEach((source, name) => this.#accessors.install(name, source))
    this.#exports = next
  }

  copy(): Namespace {
    const copy = Object.create(null) as Namespace
    for (const name of [...this.#exports.keys()].sort()) {
      try {
        copy[name] = this.view[name]
      } catch {
        copy[name] = { [Symbol.for('nodejs.util.inspect.custom')]: () => '<uninitialized>' }
      }
    }
    return copy
  }

  readonly #print = (depth: number, options: object, inspect: Inspect): string =>
    inspect(this.copy(), { ...options, depth }).replace('[Object: null prototype]', '[Module: null prototype]')

  #traps(): ProxyHandler<Namespace> {
    const has = (key: string | symbol): key is string => typeof key === 'string' && this.#exports.has(key)
    const isTag = (key: string | symbol): boolean => key === Symbol.toStringTag
    return {
      get: (_, key) => (isTag(key) ? 'Module' : has(key) ? this.view[key] : undefined),
      has: (_, key) => isTag(key) || has(key),
      ownKeys: () => [...[...this.#exports.keys()].sort(), Symbol.toStringTag],
      getOwnPropertyDescriptor: (target, key) => {
        if (isTag(key)) return Reflect.getOwnPropertyDescriptor(target, key)
        return has(key) ? { value: this.view[key], writable: true, enumerable: true, configurable: true } : undefined
      },
      defineProperty: (target, key, { value, ...rest }) => {
        if (isTag(key)) return Reflect.defineProperty(target, key, { value: (value as unknown) ?? 'Module', ...rest })
        const isSame = has(key) && (value === undefined || Object.is(value, this.view[key]))
        return (
          isSame && Object.entries(rest).every(([flag, on]) => on && (flag === 'writable' || flag === 'enumerable'))
        )
      },
      set: () => false,
      deleteProperty: (_, key) => !isTag(key) && !has(key),
      setPrototypeOf: (_, prototype) => prototype === null,
      preventExtensions: () => false,
    }
  }
}
