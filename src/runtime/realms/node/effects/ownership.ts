// Who owns what starts now. A statement's ownership follows the promises that it makes, and nothing else: a request
// handler or a stream's listener is entered from the event loop, where there is no owner.
import type { EffectOwner, EffectTracker } from '../../../ports.ts'
import type { Context } from '../../timer-rule.ts'
import type { Method } from '../patch.ts'

/** Promise hooks slow every promise of the process, so they stay on for only this many after a statement starts… */
const PROMISES_PER_STATEMENT = 100_000
/** …or after one of its timeouts fires, which may be what its chain was waiting for. */
const PROMISES_PER_TIMEOUT = 5_000

export class Ownership implements EffectTracker {
  /** Every patch reads this first, and does nothing more while it is undefined. */
  context: Context | undefined
  /** Whether the statement itself is on the stack, and not a continuation of it. */
  inStatement = false

  readonly #contexts = new WeakMap<object, Context>()
  /** The numbers of owned promises and callbacks that are still to come. Holding a promise would hold what awaits it. */
  readonly #outstanding = new Set<number>()
  readonly #serials = new WeakMap<object, number>()
  #serial = 0
  #budget = 0
  #statement: Context | undefined
  #stopHooks: (() => void) | undefined

  current(): EffectOwner | undefined {
    return this.context?.timeouts ? undefined : this.context?.owner
  }

  setCurrent(owner: EffectOwner | undefined): void {
    this.inStatement = owner !== undefined
    if (!owner) return void (this.context = undefined)
    // A loop around a top-level `await` comes back with the same owner, and must not renew its budget.
    if (owner !== this.#statement?.owner) {
      this.#statement = { owner }
      this.#budget = PROMISES_PER_STATEMENT
    }
    this.context = this.#statement
    this.#startHooks()
  }

  runIn<T>(context: Context | undefined, call: () => T): T {
    const { context: outer, inStatement } = this
    this.context = context
    this.inStatement = false
    try {
      return call()
    } finally {
      this.context = outer
      this.inStatement = inStatement
    }
  }

  /** Follows promises again, because an owned timeout is firing. */
  wake(): void {
    this.#budget = Math.max(this.#budget, PROMISES_PER_TIMEOUT)
    this.#startHooks()
  }

  /** Makes a callback that is called once continue the current chain. */
  carry(callback: Method): Method {
    const { context } = this
    const serial = ++this.#serial
    this.#outstanding.add(serial)
    return (...args: unknown[]): unknown => {
      this.#outstanding.delete(serial)
      this.wake()
      return this.runIn(context, () => callback(...args))
    }
  }

  /** Returns a test of whether any owned work that starts from now on is unfinished. */
  watchNewWork(): () => boolean {
    const since = this.#serial
    return () => [...this.#outstanding].some((serial) => serial > since)
  }

  #startHooks(): void {
    if (this.#stopHooks || this.#budget <= 0) return
    const { onInit, onSettled, onBefore, onAfter } = process.getBuiltinModule('node:v8').promiseHooks
    const { init, settled, before, after } = this.#hooks
    // `createHook` stops them through the array iterator, and a throw there, if a program has removed that, is fatal.
    const stops = [onInit(init), onSettled(settled), onBefore(before), onAfter(after)] as (() => void)[]
    this.#stopHooks = (): void => stops.forEach((stop) => stop())
  }

  readonly #hooks = {
    init: (promise: object): void => {
      if (--this.#budget < 0 || !this.context) return
      this.#contexts.set(promise, this.context)
      this.#serials.set(promise, ++this.#serial)
      this.#outstanding.add(this.#serial)
    },
    settled: (promise: object): void => void this.#outstanding.delete(this.#serials.get(promise) ?? 0),
    before: (promise: object): void => void (this.context = this.#contexts.get(promise)),
    // Hooks stop only here, between two jobs. Stopping inside one would leave its context set for ever.
    after: (): void => {
      this.context = undefined
      if (this.#budget > 0 && this.#outstanding.size > 0) return
      this.#outstanding.clear()
      this.#stopHooks?.()
      this.#stopHooks = undefined
    },
  }
}
