// The pending timers, in the order that they fire. The host wakes the guest for the earliest, one turn for each.
import { callHost } from './host.ts'

export interface Scheduled {
  due: number
  keepsAlive: boolean
  fire(): void
}

const dateNow = Date.now

export class TimerQueue<T extends Scheduled> {
  readonly #pending: T[] = []
  #keepingAlive = 0
  #asked: { due: number | null; keepAlive: boolean } | undefined
  #turnStart = { host: 0, date: 0 }
  #latest = 0

  get pending(): readonly T[] {
    return this.#pending
  }

  /** The host's clock, without the cost of asking for it. */
  now(): number {
    return (this.#latest = Math.max(this.#latest, this.#turnStart.host + dateNow() - this.#turnStart.date))
  }

  setClock(host: number): void {
    this.#turnStart = { host, date: dateNow() }
  }

  add(timer: T): void {
    this.#pending.splice(this.#indexAfter(timer.due), 0, timer)
    if (timer.keepsAlive) this.#keepingAlive++
    this.#askToWake()
  }

  /** Returns whether it was pending. */
  remove(timer: T): boolean {
    const index = this.#pending.lastIndexOf(timer, this.#indexAfter(timer.due) - 1)
    if (index < 0) return false
    this.#pending.splice(index, 1)
    if (timer.keepsAlive) this.#keepingAlive--
    this.#askToWake()
    return true
  }

  fireEarliest(): void {
    const [earliest] = this.#pending
    if (earliest && earliest.due <= this.now()) {
      this.#asked = undefined
      this.remove(earliest)
      earliest.fire()
    } else {
      this.recover()
    }
  }

  /** Asks to be woken again: the last wake-up came early, or a termination may have cut a change short. */
  recover(): void {
    this.#keepingAlive = this.#pending.filter(({ keepsAlive }) => keepsAlive).length
    this.#asked = undefined
    this.#askToWake()
  }

  #askToWake(): void {
    const due = this.#pending[0]?.due ?? null
    const keepAlive = this.#keepingAlive > 0
    if (this.#asked?.due === due && this.#asked.keepAlive === keepAlive) return
    this.#asked = { due, keepAlive }
    callHost('wakeAt', due, keepAlive)
  }

  #indexAfter(due: number): number {
    let [low, high] = [0, this.#pending.length]
    while (low < high) {
      const middle = (low + high) >>> 1
      if (this.#pending[middle]!.due <= due) low = middle + 1
      else high = middle
    }
    return low
  }
}
