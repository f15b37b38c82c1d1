const PATIENCE_MS = 60_000
const QUOTED_CHARACTERS = 1500

/** What a process prints, read once and in order. */
export class Transcript {
  readonly #speaker: string
  #unread = ''
  #addedAt = 0
  #isOver = false
  #wake = (): void => {}

  constructor(speaker: string) {
    this.#speaker = speaker
  }

  add(text: string): void {
    this.#addedAt = performance.now()
    this.#unread += text
    this.#wake()
  }

  end(): void {
    this.#isOver = true
    this.#wake()
  }

  /** Skips to the next match. `at` is when it arrived, provided that this call was already waiting for it. */
  async next(pattern: RegExp, patience = PATIENCE_MS): Promise<{ groups: string[]; at: number }> {
    let isLate = false
    const timer = setTimeout(() => {
      isLate = true
      this.#wake()
    }, patience)
    try {
      for (;;) {
        const match = pattern.exec(this.#unread)
        if (match) {
          this.#unread = this.#unread.slice(match.index + match[0].length)
          return { groups: match.slice(1), at: this.#addedAt }
        }
        if (this.#isOver) throw this.#failure(`ended before it printed ${pattern}`)
        if (isLate) throw this.#failure(`did not print ${pattern} within ${patience / 1000} s`)
        await new Promise<void>((resolve) => (this.#wake = resolve))
      }
    } finally {
      clearTimeout(timer)
    }
  }

  /** The next line that starts with `label` must go on with `expected`. Returns when it arrived. */
  async expect(label: string, expected: string | number): Promise<number> {
    const { groups, at } = await this.next(new RegExp(`^${label} (.*)\n`, 'm'))
    if (groups[0] !== `${expected}`) throw this.#failure(`printed "${label} ${groups[0]}", not "${label} ${expected}"`)
    return at
  }

  #failure(problem: string): Error {
    return new Error(`${this.#speaker} ${problem}\n${this.#unread.slice(-QUOTED_CHARACTERS)}`)
  }
}
