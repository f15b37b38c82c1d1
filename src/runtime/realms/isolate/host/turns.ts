// Enters the isolate one turn at a time, and ends a turn that runs too long or is interrupted.
import { setImmediate as nextLoop } from 'node:timers/promises'
import type { Turn } from '../protocol.ts'
import type { Inspector } from './inspector.ts'

const WATCH_INTERVAL_MS = 25
/** An interrupt spares a turn that ends this soon, such as an innocent timer's. */
const INTERRUPT_GRACE_MS = 100
/**
 * A termination that lands in the inspector's own work ends only that, and V8 refuses another until the turn is over.
 * So it waits for such work, unless that has run into endless code of the program's.
 */
const PROBE_PATIENCE_MS = 3000
/** Some of V8's own work cannot be terminated. After this long, the isolate is given up. */
const TERMINATION_PATIENCE_MS = 10_000
/** Compiling is not the program's time, but a program must not be able to buy time without end. */
const MAX_CREDIT_MS = 60_000

export type Stop = { cause: 'timeout' } | { cause: 'interrupt'; message: string }

export interface TurnsOptions {
  timeout: number
  inspector: Inspector
  enter(turn: Turn): Promise<unknown>
  /** Called often while a turn runs. */
  onWatch(): void
  /** A turn was terminated. No other has started since. */
  onStopped(stop: Stop, turn: Turn): void
  onUnstoppable(): void
  /** The turn left a rejection unhandled, or the isolate is gone. */
  onFailure(thrown: unknown): void
}

interface Running {
  started: number
  credit: number
  interrupt?: { message: string; at: number }
  stop?: Stop & { at: number }
}

export class Turns {
  readonly #options: TurnsOptions
  #queue: Turn[] = []
  #running: Running | undefined
  #isDraining = false
  #turnEnded: (() => void)[] = []

  constructor(options: TurnsOptions) {
    this.#options = options
  }

  /** Whether the running turn is being terminated. */
  get isStopping(): boolean {
    return this.#running?.stop !== undefined
  }

  add(turn: Turn, { first = false } = {}): void {
    if (first) this.#queue.unshift(turn)
    else this.#queue.push(turn)
    if (!this.#isDraining) void this.#drain()
  }

  /** Takes turns that have not started out of the queue. */
  remove(matches: (turn: Turn) => boolean): Turn[] {
    const removed = this.#queue.filter(matches)
    this.#queue = this.#queue.filter((turn) => !matches(turn))
    return removed
  }

  has(matches: (turn: Turn) => boolean): boolean {
    return this.#queue.some(matches)
  }

  /** Keeps time that the host spent on the running turn's behalf off its clock. */
  credit(milliseconds: number): void {
    if (this.#running) this.#running.credit = Math.min(this.#running.credit + milliseconds, MAX_CREDIT_MS)
  }

  /** Calls `listener` once the running turn, if there is one, has ended, and before any other starts. */
  afterTurn(listener: () => void): void {
    if (this.#running) this.#turnEnded.push(listener)
    else listener()
  }

  interrupt(message: string, onEnded: (wasTerminated: boolean) => void): void {
    const running = this.#running
    if (running) running.interrupt ??= { message, at: performance.now() }
    this.afterTurn(() => onEnded(running?.stop !== undefined))
  }

  async #drain(): Promise<void> {
    this.#isDraining = true
    const watch = setInterval(() => this.#watch(), WATCH_INTERVAL_MS)
    for (let turn = this.#queue.shift(); turn; turn = this.#queue.shift()) await this.#run(turn)
    clearInterval(watch)
    this.#isDraining = false
  }

  async #run(turn: Turn): Promise<void> {
    const { enter, inspector, onFailure, onStopped } = this.#options
    const running: Running = (this.#running = { started: performance.now(), credit: 0 })
    try {
      await enter(turn)
    } catch (thrown) {
      // A terminated turn rejects with null.
      if (!running.stop || thrown !== null) onFailure(thrown)
    }
    while (inspector.isBusy) {
      await enter({ kind: 'nothing' }).catch(() => {})
      await nextLoop()
    }
    this.#running = undefined
    if (running.stop) onStopped(running.stop, turn)
    for (const listener of this.#turnEnded.splice(0)) listener()
  }

  #watch(): void {
    const { timeout, inspector, onWatch, onUnstoppable } = this.#options
    const running = this.#running
    if (!running) return
    onWatch()
    const now = performance.now()
    if (running.interrupt && now - running.interrupt.at >= INTERRUPT_GRACE_MS) {
      running.stop ??= { cause: 'interrupt', message: running.interrupt.message, at: now }
    } else if (now - running.started - running.credit >= timeout) {
      running.stop ??= { cause: 'timeout', at: now }
    }
    if (!running.stop) return
    if (now - running.stop.at > TERMINATION_PATIENCE_MS) onUnstoppable()
    else if (!inspector.isBusy || now - running.stop.at > PROBE_PATIENCE_MS) inspector.terminate()
  }
}
