import { HIDDEN, Lines, standingFor } from '../../origins.ts'

/** Generated code, together with where each piece of it came from. */
export class Output {
  readonly #source: string
  readonly #texts: string[] = []
  readonly #origins: number[] = []
  /** Set while the output keeps to the source's lines, for tools that read stack traces without molt's help. */
  readonly #lines: Lines | undefined
  #line = 1
  #copyStart = 0
  #copyEnd = 0

  constructor(source: string, keepLines: boolean) {
    this.#source = source
    this.#lines = keepLines ? new Lines(source) : undefined
  }

  #flush(): void {
    const start = this.#copyStart
    const end = this.#copyEnd
    if (end === start) return
    this.#texts.push(this.#source.slice(start, end))
    this.#origins.push(start)
    if (this.#lines) this.#line += this.#lines.lineOf(end) - this.#lines.lineOf(start)
    this.#copyStart = end
  }

  #push(text: string, origin: number): number {
    this.#flush()
    this.#origins.push(origin)
    return this.#texts.push(text) - 1
  }

  copy(start: number, end: number): void {
    if (end <= start) return
    if (start !== this.#copyEnd) {
      this.#flush()
      this.#copyStart = start
    }
    this.#copyEnd = end
  }

  /** molt's own code. */
  write(text: string): void {
    if (text) this.#push(text, HIDDEN)
  }

  /** Code that does what the source does at `offset`. */
  writeFor(offset: number, text: string): void {
    this.#push(text, standingFor(offset))
  }

  /** A place for code that is known only later. */
  reserve(): (text: string) => void {
    const index = this.#push('', HIDDEN)
    return (text) => void (this.#texts[index] += text)
  }

  /** Makes up for line breaks that went with erased code. Call it only where a line break changes nothing. */
  catchUp(offset: number): void {
    if (!this.#lines) return
    this.#flush()
    const behind = this.#lines.lineOf(offset) - this.#line
    if (behind <= 0) return
    this.#push('\n'.repeat(behind), HIDDEN)
    this.#line += behind
  }

  finish(): { code: string; origins: string } {
    this.#flush()
    const origins: number[] = []
    this.#texts.forEach((text, index) => {
      const origin = this.#origins[index]!
      if (origin === HIDDEN && origins.at(-1) === HIDDEN) origins[origins.length - 2]! += text.length
      else origins.push(text.length, origin)
    })
    return { code: this.#texts.join(''), origins: JSON.stringify(origins) }
  }
}
