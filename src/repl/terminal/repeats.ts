const MOST_REMEMBERED = 20

/** A fault in a timer's callback comes again at every tick, and would scroll all else away. */
export class RepeatedErrors {
  readonly #counts = new Map<string, number>()

  /** What to print for an error: all of it the first time, then its first line at the 2nd, 10th, 100th… */
  textFor(error: string): string | undefined {
    const count = (this.#counts.get(error) ?? 0) + 1
    if (count === 1 && this.#counts.size === MOST_REMEMBERED) this.forget()
    this.#counts.set(error, count)
    if (count === 1) return error
    const isShown = count === 2 || Number.isInteger(Math.log10(count))
    return isShown ? `${error.split('\n', 1)[0]} (${count} times so far)` : undefined
  }

  forget(): void {
    this.#counts.clear()
  }
}
