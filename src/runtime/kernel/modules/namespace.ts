// Namespace objects. A real one could never gain or lose a name, so these are proxies.
import type { Namespace } from '../../ports.ts'
import type { Export } from './dependency.ts'

type Inspect = (value: unknown, options: object) => string

export class LiveNamespace {
  readonly object: Namespace
  readonly view: object
  readonly #getters: Record<string, unknown> = Object.create(null) as Namespace
  readonly #list: () => Map<string, Export>
  #exports = new Map<string, Export>()

  constructor(list: () => Map<string, Export>) {
    this.#list = list
    this.view = Object.preventExtensions(Object.create(this.#getters) as object)
    const target = Object.create(null, {
      [Symbol.toStringTag]: { value: 'Module' },
      [Symbol.for('nodejs.util.inspect.custom')]: { value: this.#print, configurable: true },
    }) as Namespace
    this.object = new Proxy(target, this.#traps())
  }

  refresh(): void {
    const next = this.#list()
    for (const name of this.#exports.keys()) if (!next.has(name)) delete this.#getters[name]
    for (const [name, found] of next) {
      if (this.#exports.get(name) === found) continue
      Object.defineProperty(this.#getters, name, { get: found.get, enumerable: true, configurable: true })
    }
    this.#exports = next
  }

  readonly #print = (depth: number, options: object, inspect: Inspect): string => {
    const copy = Object.create(null) as Namespace
    for (const name of [...this.#exports.keys()].sort()) {
      try {
        copy[name] = this.#getters[name]
      } catch {
        copy[name] = { [Symbol.for('nodejs.util.inspect.custom')]: () => '<uninitialized>' }
      }
    }
    return inspect(copy, { ...options, depth }).replace('[Object: null prototype]', '[Module: null prototype]')
  }

  #traps(): ProxyHandler<Namespace> {
    const has = (key: string | symbol): key is string => typeof key === 'string' && this.#exports.has(key)
    const isTag = (key: string | symbol): boolean => key === Symbol.toStringTag
    return {
      get: (_, key) => (isTag(key) ? 'Module' : has(key) ? this.#getters[key] : undefined),
      has: (_, key) => isTag(key) || has(key),
      ownKeys: () => [...[...this.#exports.keys()].sort(), Symbol.toStringTag],
      getOwnPropertyDescriptor: (target, key) => {
        if (isTag(key)) return Reflect.getOwnPropertyDescriptor(target, key)
        return has(key)
          ? { value: this.#getters[key], writable: true, enumerable: true, configurable: true }
          : undefined
      },
      defineProperty: (target, key, { value, ...rest }) => {
        if (isTag(key)) return Reflect.defineProperty(target, key, { value: (value as unknown) ?? 'Module', ...rest })
        const isSame = has(key) && (value === undefined || Object.is(value, this.#getters[key]))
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
