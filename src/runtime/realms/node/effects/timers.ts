import type { Effect } from '../../../ports.ts'
import { disguise, type Method, patch } from '../patch.ts'
import type { LiveTest } from './live-code.ts'
import type { Context, Ownership } from './ownership.ts'

const timers = process.getBuiltinModule('node:timers')
const { setImmediate, clearImmediate, clearTimeout } = timers

/** How many different timeouts may follow one another before one repeats, and still count as rescheduling. */
const LONGEST_CYCLE = 4

type Timer = (NodeJS.Timeout | NodeJS.Immediate) & { _destroyed?: boolean }
type Starter = 'setTimeout' | 'setInterval' | 'setImmediate'

/** A suspended timer keeps running with its callback held back, so that its handle and its rhythm outlast a rollback. */
class TimerEffect implements Effect {
  readonly kind = 'timer'
  handle!: Timer
  #suspended = false
  #missed: (() => void) | undefined
  readonly #starter: Starter

  constructor(starter: Starter) {
    this.#starter = starter
  }

  fire(call: () => void): void {
    if (!this.#suspended) call()
    else if (this.#starter !== 'setInterval') this.#missed = call
  }

  isActive(): boolean {
    return !this.handle._destroyed || this.#missed !== undefined
  }

  suspend(): void {
    this.#suspended = true
  }

  resume(): void {
    this.#suspended = false
    if (!this.#missed) return
    setImmediate(() => {
      const missed = this.#missed
      this.#missed = undefined
      if (missed) this.fire(missed)
    })
  }

  end(): void {
    this.#missed = undefined
    if (this.#starter === 'setImmediate') clearImmediate(this.handle as NodeJS.Immediate)
    else clearTimeout(this.handle as NodeJS.Timeout)
  }
}

/** Equal for the closures that one piece of source makes, as in `setTimeout(() => poll(), 100)`. */
function signatureOf(callback: Method): string {
  return `${callback.name} ${Function.prototype.toString.call(callback)}`
}

/**
 * Decides about a timer. What a timeout's callback starts is not the statement's, except a timeout that repeats an
 * earlier one of its line. Others are followed, unowned, for a few steps in case they lead to a repeat.
 */
function place(context: Context, starter: Starter, callback: Method): { owned: boolean; inner?: Context } {
  const { owner, timeouts } = context
  if (starter === 'setInterval') return { owned: !timeouts }
  const signature = signatureOf(callback)
  if (!timeouts) return { owned: true, inner: { owner, timeouts: [signature] } }
  if (timeouts.includes(signature)) return { owned: true, inner: context }
  if (timeouts.length === LONGEST_CYCLE) return { owned: false }
  return { owned: false, inner: { owner, timeouts: [...timeouts, signature] } }
}

export function trackTimers(ownership: Ownership, isLive: LiveTest): void {
  function startOwned(context: Context, starter: Starter, start: Method, [callback, ...rest]: [Method]): Timer {
    const { owned, inner } = place(context, starter, callback)
    const effect = new TimerEffect(starter)
    function fire(this: Timer, ...args: unknown[]): void {
      effect.fire(() => {
        if (inner) ownership.wake()
        ownership.runIn(inner, () => callback.apply(this, args))
      })
    }
    effect.handle = start(disguise(fire, callback), ...rest) as Timer
    if (owned) context.owner.adopt(effect)
    return effect.handle
  }

  for (const starter of ['setTimeout', 'setInterval', 'setImmediate'] as const) {
    const isGlobal = globalThis[starter] === timers[starter]
    const tracked = patch(
      timers,
      starter,
      (start) =>
        function entry(this: unknown, ...args: [Method]): Timer {
          const { context } = ownership
          if (!context || typeof args[0] !== 'function' || !isLive(args[0], entry)) return start.apply(this, args)
          return startOwned(context, starter, start, args)
        },
    )
    if (isGlobal) Object.assign(globalThis, { [starter]: tracked })
  }
}
