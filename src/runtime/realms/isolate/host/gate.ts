// The one function of the host that the guest holds. It never throws, since an error would carry the host's stack.
import type { HostAnswer, HostCalls, Outcome } from '../protocol.ts'

/** Calls from a tight loop can keep the event loop from turning, and with it the timeout and Ctrl-C. */
const MAX_STARVATION_MS = 20

/** Arguments come from the isolate: each handler checks its own. A handler's promise makes the guest wait. */
export type Handlers = Record<keyof HostCalls, (...args: unknown[]) => unknown>

export class Gate {
  /** Shared with the guest, which sleeps on it. */
  readonly signal = new Int32Array(new SharedArrayBuffer(4))
  readonly #handlers: () => Handlers
  #awaited: { outcome?: Outcome } | undefined
  #busySince: number | undefined

  constructor(handlers: () => Handlers) {
    this.#handlers = handlers
  }

  readonly enter = (name: unknown, args: unknown): HostAnswer => {
    if (name === undefined) return this.#awaited?.outcome ?? 'later'
    try {
      const handlers = this.#handlers()
      if (typeof name !== 'string' || !Object.hasOwn(handlers, name) || !Array.isArray(args)) {
        throw new TypeError('The sandbox has no such call.')
      }
      const value = handlers[name as keyof Handlers](...args)
      if (value instanceof Promise) return this.#later(value)
      if (this.#isStarving()) return this.#later(new Promise((resolve) => setImmediate(resolve, value)))
      return { ok: true, value }
    } catch (error) {
      return failure(error)
    }
  }

  #isStarving(): boolean {
    if (this.#busySince === undefined) {
      this.#busySince = performance.now()
      setImmediate(() => (this.#busySince = undefined))
    }
    return performance.now() - this.#busySince > MAX_STARVATION_MS
  }

  #later(work: Promise<unknown>): 'later' {
    // A guest that was terminated while it waited never collects its outcome, and a newer wait must not get it.
    const awaited: { outcome?: Outcome } = (this.#awaited = {})
    Atomics.store(this.signal, 0, 0)
    void outcomeOf(work).then((outcome) => {
      if (this.#awaited !== awaited) return
      awaited.outcome = outcome
      Atomics.store(this.signal, 0, 1)
      Atomics.notify(this.signal, 0)
    })
    // isolated-vm may not run microtasks after this call; a turn of the loop does.
    setImmediate(() => {})
    return 'later'
  }
}

export function outcomeOf(work: Promise<unknown>): Promise<Outcome> {
  return work.then((value) => ({ ok: true, value }), failure)
}

function failure(error: unknown): Outcome {
  const { name, message } = error instanceof Error ? error : new Error(String(error))
  return { ok: false, name, message }
}
