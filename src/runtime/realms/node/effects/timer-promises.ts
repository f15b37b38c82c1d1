// The timers of `node:timers/promises`. One that is ended never settles, so the loop that awaits it stops there, just
// as it would on a cleared `setTimeout`.
import type { TimerOptions } from 'node:timers'
import type { Effect } from '../../../ports.ts'
import type { LiveTest } from '../../live-code.ts'
import { patch } from '../patch.ts'
import type { Ownership } from './ownership.ts'

class AwaitedTimer implements Effect {
  readonly kind = 'timer'
  readonly #abort = new AbortController()
  #finished = false
  #suspended = false
  #held: (() => void) | undefined
  /** Dropped at the end, so that the call which awaits the timer is garbage at once. */
  #waiter: Record<'resolve' | 'reject', (outcome: never) => void> | undefined

  /** The program's options, with a signal that also aborts when the effect ends. */
  options(given: TimerOptions = {}): TimerOptions {
    const { signal } = this.#abort
    return { ...given, signal: given.signal ? AbortSignal.any([given.signal, signal]) : signal }
  }

  /** Settles as `waiting` does, but not while suspended and never once ended. */
  gate<T>(waiting: Promise<T>, beforeSettling: () => void): Promise<T> {
    const pass = (how: 'resolve' | 'reject', outcome: unknown): void => {
      this.#held = (): void => {
        this.#held = undefined
        beforeSettling()
        this.#waiter?.[how](outcome as never)
      }
      if (!this.#suspended) this.#held()
    }
    waiting.then(
      (value) => pass('resolve', value),
      (error: unknown) => pass('reject', error),
    )
    return new Promise((resolve, reject) => (this.#waiter = { resolve, reject }))
  }

  finish(): void {
    this.#finished = true
  }

  isActive(): boolean {
    return !this.#finished
  }

  suspend(): void {
    this.#suspended = true
  }

  resume(): void {
    this.#suspended = false
    this.#held?.()
  }

  end(): void {
    this.#suspended = this.#finished = true
    this.#waiter = undefined
    this.#abort.abort()
  }
}

/** Bad options go straight to Node, which names the fault. */
function isValid(options: TimerOptions | undefined): boolean {
  if (options === undefined) return true
  return Object(options) === options && (options.signal === undefined || options.signal instanceof AbortSignal)
}

export function trackTimerPromises(ownership: Ownership, isLive: LiveTest): void {
  function sleep(timer: AwaitedTimer, waiting: Promise<unknown>): Promise<unknown> {
    return timer.gate(waiting, () => {
      timer.finish()
      ownership.wake()
    })
  }

  async function* repeat(timer: AwaitedTimer, ticks: AsyncGenerator): AsyncGenerator {
    try {
      for (;;) {
        const tick = await timer.gate(ticks.next(), () => ownership.wake())
        if (tick.done) return
        yield tick.value
      }
    } finally {
      timer.finish()
      await ticks.return(undefined)
    }
  }

  const promises = process.getBuiltinModule('node:timers/promises')
  for (const [name, follow] of Object.entries({ setTimeout: sleep, setInterval: repeat })) {
    patch(
      promises,
      name,
      (start) =>
        function entry(delay: unknown, value: unknown, options?: TimerOptions): unknown {
          const owner = ownership.current()
          if (!owner || !isValid(options) || !isLive(undefined, entry)) return start(delay, value, options)
          const timer = new AwaitedTimer()
          const result = follow(timer, start(delay, value, timer.options(options)) as never)
          owner.adopt(timer)
          return result
        },
    )
  }
}
