import type { Effect } from '../../../ports.ts'
import type { LiveTest } from '../../live-code.ts'
import { type Context, placeTimer, type Starter } from '../../timer-rule.ts'
import { disguise, type Method, patch } from '../patch.ts'
import type { Ownership } from './ownership.ts'

const timers = process.getBuiltinModule('node:timers')
const { setImmediate, clearImmediate, clearTimeout } = timers

type Timer = (NodeJS.Timeout | NodeJS.Immediate) & { _destroyed?: boolean }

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

export function trackTimers(ownership: Ownership, isLive: LiveTest): void {
  function startOwned(context: Context, starter: Starter, start: Method, [callback, ...rest]: [Method]): Timer {
    const { owned, inner } = placeTimer(context, starter, callback)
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
