// Node's timer functions. A timer can be an effect of the statement that started it.
import type { Effect } from '../../../ports.ts'
import type { Starter } from '../../timer-rule.ts'
import { MAX_PENDING_TIMERS } from '../limits.ts'
import { currentContext, enqueue, enterContext } from './context.ts'
import type { Ownership } from './ownership.ts'
import { type Scheduled, TimerQueue } from './timer-queue.ts'

const MAX_DELAY = 2 ** 31 - 1

export interface Timers {
  globals: Record<string, unknown>
  /** Called at the start of every turn, with the host's clock. */
  startTurn(now: number): void
  fireEarliest(): void
  /** Called after a termination. */
  recover(): void
}

export function createTimers(ownership: Ownership, onUncaught: (thrown: unknown) => void): Timers {
  const queue = new TimerQueue<Timer>()
  const timerOf = new WeakMap<object, Timer>()
  let lastId = 0
  /** Shared by the timers that one input or reload starts, and by those that they start in turn. */
  let family = {}
  let firing: Timer | undefined

  function guarded(call: () => void): void {
    try {
      call()
    } catch (thrown) {
      onUncaught(thrown)
    }
  }

  class Timer implements Scheduled, Effect {
    readonly kind = 'timer'
    readonly id = ++lastId
    readonly handle: object = new Timeout()
    readonly family = family
    readonly context = currentContext()
    state: 'pending' | 'suspended' | 'fired' | 'ended' = 'fired'
    due = 0
    keepsAlive = true

    constructor(
      readonly call: () => void,
      readonly delay: number,
      readonly repeats: boolean,
    ) {
      timerOf.set(this.handle, this)
    }

    start(): void {
      queue.remove(this)
      if (queue.pending.length >= MAX_PENDING_TIMERS) endFlood()
      this.due = queue.now() + this.delay
      this.state = 'pending'
      queue.add(this)
    }

    fire(): void {
      const { due } = this
      const started = queue.now()
      if (!this.repeats) this.state = 'fired'
      ;[family, firing] = [this.family, this]
      enterContext(this.context)
      guarded(this.call)
      firing = undefined
      if (!this.repeats || this.state !== 'pending' || this.due !== due) return
      this.due = started + this.delay
      queue.add(this)
    }

    keepAlive(keepsAlive: boolean): void {
      const wasPending = queue.remove(this)
      this.keepsAlive = keepsAlive
      if (wasPending) queue.add(this)
    }

    isActive(): boolean {
      return this.state === 'pending' || this.state === 'suspended'
    }

    suspend(): void {
      if (queue.remove(this)) this.state = 'suspended'
    }

    resume(): void {
      if (this.state !== 'suspended') return
      this.state = 'pending'
      queue.add(this)
    }

    end(): void {
      this.state = 'ended'
      queue.remove(this)
    }
  }

  class Timeout {
    ref(): this {
      timerOf.get(this)!.keepAlive(true)
      return this
    }
    unref(): this {
      timerOf.get(this)!.keepAlive(false)
      return this
    }
    hasRef(): boolean {
      return timerOf.get(this)!.keepsAlive
    }
    refresh(): this {
      const timer = timerOf.get(this)!
      if (timer.state === 'pending' || timer.state === 'fired') timer.start()
      return this
    }
    close(): this {
      clear(this)
      return this
    }
    [Symbol.dispose](): void {
      clear(this)
    }
    [Symbol.toPrimitive](): number {
      return timerOf.get(this)!.id
    }
  }

  /** Refusing one timer is not enough: timers that each start two more would fill the queue for ever. */
  function endFlood(): never {
    for (const timer of queue.pending.filter((each) => each.family === family)) timer.end()
    firing?.end()
    throw new RangeError(
      `The sandbox allows ${MAX_PENDING_TIMERS} pending timers. Those that this code started have been cancelled.`,
    )
  }

  function start(starter: Starter, callback: unknown, delay: number, args: unknown[]): object {
    assertFunction(callback)
    const { owner, inner } = ownership.claimTimer(starter, callback, starters[starter])
    function call(): void {
      ownership.slot.set(inner)
      Reflect.apply(callback as () => void, timer.handle, args)
    }
    const timer = new Timer(call, delay, starter === 'setInterval')
    timer.start()
    owner?.adopt(timer)
    return timer.handle
  }

  const starters: Record<Starter, (call: unknown, ...rest: unknown[]) => object> = {
    setTimeout: (call, delay, ...args) => start('setTimeout', call, validDelay(delay), args),
    setInterval: (call, delay, ...args) => start('setInterval', call, validDelay(delay), args),
    setImmediate: (call, ...args) => start('setImmediate', call, 0, args),
  }

  function clear(handle: unknown): void {
    if (typeof handle === 'object') timerOf.get(handle as object)?.end()
    else [firing, ...queue.pending].find((timer) => timer?.id === Number(handle))?.end()
  }

  return {
    globals: {
      ...starters,
      clearTimeout: (handle: unknown) => clear(handle),
      clearInterval: (handle: unknown) => clear(handle),
      clearImmediate: (handle: unknown) => clear(handle),
      queueMicrotask(call: unknown): void {
        assertFunction(call)
        const context = currentContext()
        enqueue(() => {
          enterContext(context)
          guarded(call)
        })
      },
    },
    startTurn(now) {
      family = {}
      queue.setClock(now)
    },
    fireEarliest: () => queue.fireEarliest(),
    recover() {
      firing?.end()
      firing = undefined
      queue.recover()
    },
  }
}

function validDelay(delay: unknown): number {
  const milliseconds = Math.trunc(Number(delay))
  return milliseconds >= 1 && milliseconds <= MAX_DELAY ? milliseconds : 1
}

function assertFunction(callback: unknown): asserts callback is () => void {
  if (typeof callback === 'function') return
  const message = `The "callback" argument must be of type function. Received type ${typeof callback}`
  throw Object.assign(new TypeError(message), { code: 'ERR_INVALID_ARG_TYPE' })
}
