// The run-time half of `using`.
import { isObject } from '../errors.ts'

type Disposer = () => unknown

/** A value's disposer, bound to it. With `async`, it may be an asynchronous one. */
export function disposerOf(value: unknown, async: boolean): Disposer | undefined {
  if (!isObject(value)) return undefined
  const method = (async ? value[Symbol.asyncDispose] : undefined) ?? value[Symbol.dispose]
  return typeof method === 'function' ? () => (method as Disposer).call(value) : undefined
}

function suppress(error: unknown, suppressed: unknown): Error {
  const message = 'An error was suppressed during disposal'
  const native = (globalThis as { SuppressedError?: new (...args: unknown[]) => Error }).SuppressedError
  if (native) return new native(error, suppressed, message)
  return Object.assign(new Error(message), { name: 'SuppressedError', error, suppressed })
}

/** The resources of one block. */
export class Resources {
  readonly #stack: { dispose: Disposer | undefined; waits: boolean }[] = []
  #failure: { error: unknown } | undefined

  add<T>(value: T, waits = false): T {
    const dispose = disposerOf(value, waits)
    if (!dispose && value !== null && value !== undefined) {
      throw new TypeError(`The value of a using declaration has no Symbol.${waits ? 'asyncDispose' : 'dispose'} method`)
    }
    this.#stack.push({ dispose, waits })
    return value
  }

  fail(error: unknown): void {
    this.#failure = { error: this.#failure ? suppress(error, this.#failure.error) : error }
  }

  dispose(): void {
    for (const { dispose } of this.#stack.reverse()) {
      try {
        dispose?.()
      } catch (error) {
        this.fail(error)
      }
    }
    if (this.#failure) throw this.#failure.error
  }

  async disposeAsync(): Promise<void> {
    for (const { dispose, waits } of this.#stack.reverse()) {
      try {
        const result = dispose?.()
        if (waits) await result
      } catch (error) {
        this.fail(error)
      }
    }
    if (this.#failure) throw this.#failure.error
  }
}
