// Maps generated code back to the text that it came from.

/** The origin of molt's own code. A stack frame that stops there is left out. */
export const HIDDEN = -1

/** Copied text has its offset as its origin. Generated text that stands for an offset has this. */
export function standingFor(offset: number): number {
  return -2 - offset
}

/** The source offset behind an offset in generated code, or `undefined` in molt's own code. */
export function originOf(origins: readonly number[], offset: number): number | undefined {
  for (let index = 0, start = 0; index < origins.length; index += 2) {
    const end = start + origins[index]!
    const origin = origins[index + 1]!
    if (offset < end) return origin === HIDDEN ? undefined : origin >= 0 ? origin + offset - start : -2 - origin
    start = end
  }
  return undefined
}

/** Lines as V8 counts them. Lines and columns start at 1. */
export class Lines {
  readonly starts: number[] = [0]

  constructor(text: string) {
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index)
      const breaks = code === 10 || code === 0x2028 || code === 0x2029
      if (breaks || (code === 13 && text.charCodeAt(index + 1) !== 10)) this.starts.push(index + 1)
    }
  }

  lineOf(offset: number): number {
    let low = 0
    let high = this.starts.length
    while (high - low > 1) {
      const middle = (low + high) >> 1
      if (this.starts[middle]! <= offset) low = middle
      else high = middle
    }
    return low + 1
  }

  positionOf(offset: number): { line: number; column: number } {
    const line = this.lineOf(offset)
    return { line, column: offset - this.starts[line - 1]! + 1 }
  }

  offsetOf(line: number, column: number): number {
    return (this.starts[line - 1] ?? 0) + column - 1
  }
}
