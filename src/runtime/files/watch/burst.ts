import { after, afterEvents, clearTimeout, now } from '../background.ts'

/** One file is an ordinary save. The more files a burst has, the likelier it is that more will follow. */
const QUIET_MS = { one: 1, few: 20, many: 100 }
const MANY_FILES = 8
/** A writer that never pauses must not hold back everything else. */
const LONGEST_BURST_MS = 3000

/**
 * Looks at the paths of a burst that has been quiet for `quietFor` milliseconds. Returns how much longer to wait, or
 * a function that acts on them.
 */
export type Judge = (paths: Set<string>, quietFor: number) => number | (() => void)

/** Gathers touched paths until they have settled. */
export class Burst {
  readonly #judge: Judge
  #paths = new Set<string>()
  #startedAt = 0
  #touchedAt = 0
  #timer: NodeJS.Timeout | undefined
  #touches = 0

  constructor(judge: Judge) {
    this.#judge = judge
  }

  touch(path: string): void {
    if (this.#paths.size === 0) this.#startedAt = now()
    this.#paths.add(path)
    this.prolong()
  }

  /** Notes activity that belongs to the burst in progress, if there is one. */
  prolong(): void {
    const { size } = this.#paths
    if (size === 0 || this.#isOverdue()) return
    this.#touchedAt = now()
    this.#touches++
    this.#wait(size === 1 ? QUIET_MS.one : size < MANY_FILES ? QUIET_MS.few : QUIET_MS.many)
  }

  has(path: string): boolean {
    return this.#paths.has(path)
  }

  cancel(): void {
    clearTimeout(this.#timer)
    this.#paths.clear()
  }

  #isOverdue(): boolean {
    return now() - this.#startedAt > LONGEST_BURST_MS
  }

  #wait(milliseconds: number): void {
    clearTimeout(this.#timer)
    const touches = this.#touches
    // After a busy spell timers fire before waiting events are read, so the silence is only real once those are in.
    this.#timer = after(milliseconds, () => afterEvents(() => touches === this.#touches && this.#settle()))
  }

  #settle(): void {
    if (this.#paths.size === 0) return
    const verdict = this.#judge(this.#paths, now() - this.#touchedAt)
    if (typeof verdict === 'number') return this.#wait(verdict)
    this.#paths = new Set()
    verdict()
  }
}
