// Adjusts the isolate's built-ins. It runs before the kernel's modules do.

// Node defines these in the same way where V8 does not have them yet.
for (const name of ['dispose', 'asyncDispose']) {
  if (!(name in Symbol)) Object.defineProperty(Symbol, name, { value: Symbol.for(`nodejs.${name}`) })
}

// The memory limit does not count WebAssembly's memory, and both of these run code outside any turn.
Reflect.deleteProperty(globalThis, 'WebAssembly')
Reflect.deleteProperty(Atomics, 'waitAsync')

/** Defines a global that a program can replace, and that does not show when the global object is printed. */
export function defineGlobal(name: string, value: unknown): void {
  Object.defineProperty(globalThis, name, { value, writable: true, configurable: true, enumerable: false })
}

export type ProxyParts = [target: object, handler: object] | [null, null]

const proxies = new WeakMap<object, ProxyParts>()
const NativeProxy = Proxy
const { revocable } = Proxy

/** The language cannot tell a proxy from its target, so each is noted as it is made. */
export const partsOfProxy = proxies.get.bind(proxies) as (value: unknown) => ProxyParts | undefined
const noteProxy = proxies.set.bind(proxies)

NativeProxy.revocable = {
  revocable<T extends object>(target: T, handler: ProxyHandler<T>): { proxy: T; revoke(): void } {
    const { proxy, revoke } = revocable(target, handler)
    noteProxy(proxy, [target, handler])
    return { proxy, revoke: () => (noteProxy(proxy, [null, null]), revoke()) }
  },
}.revocable

defineGlobal(
  'Proxy',
  new NativeProxy(NativeProxy, {
    construct(_constructor, [target, handler]) {
      const proxy = new NativeProxy(target, handler)
      noteProxy(proxy, [target, handler])
      return proxy
    },
  }),
)
