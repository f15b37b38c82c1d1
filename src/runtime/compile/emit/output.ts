import { HIDDEN, Lines, standingFor } from '../../origins.ts'

function isWordPart(code: number): boolean {
  const lower = code | 32
  return (lower >= 97 && lower <= 122) || (code >= 48 && code <= 57) || code === 36 || code === 95
}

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
    let code = ''
    let endsInWord = false
    const add = (text: string, origin: number): void => {
      if (origin === HIDDEN && origins.at(-1) === HIDDEN) origins[origins.length - 2]! += text.length
      else origins.push(text.length, origin)
      code += text
    }
    this.#texts.forEach((text, index) => {
      // `return<T>x` and `of[a]` need a space that the source did not.
      if (endsInWord && isWordPart(text.charCodeAt(0))) add(' ', HIDDEN)
      if (text) endsInWord = isWordPart(text.charCodeAt(text.length - 1))
      add(text, this.#origins[index]!)
    })
    return { code, origins: JSON.stringify(origins) }
  }
}
