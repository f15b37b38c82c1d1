// The text being typed, and the places in it that the cursor can move to.
import { fit, graphemes, widthOf } from '../text.ts'

export interface Line {
  /** May hold several lines. */
  text: string
  /** An offset into `text`, never inside a grapheme. */
  cursor: number
}

/** Gives the offset that a movement ends at. */
export type Motion = (line: Line) => number

export const lineOf = (text: string): Line => ({ text, cursor: text.length })

export function replace({ text }: Line, start: number, end: number, inserted: string): Line {
  return { text: text.slice(0, start) + inserted + text.slice(end), cursor: start + inserted.length }
}

export const insert = (line: Line, text: string): Line => replace(line, line.cursor, line.cursor, text)

export const lineStart: Motion = ({ text, cursor }) => (cursor === 0 ? 0 : text.lastIndexOf('\n', cursor - 1) + 1)

export const lineEnd: Motion = ({ text, cursor }) => {
  const end = text.indexOf('\n', cursor)
  return end < 0 ? text.length : end
}

/** What stands between the start of the cursor's line and the cursor. */
export const lead = (line: Line): string => line.text.slice(lineStart(line), line.cursor)

export const left: Motion = (line) => Math.max(0, line.cursor - (graphemes(lead(line)).at(-1)?.length ?? 1))

export const right: Motion = (line) => {
  const [next] = graphemes(line.text.slice(line.cursor, lineEnd(line)))
  return Math.min(line.text.length, line.cursor + (next?.length ?? 1))
}

/** The length of a gap and then a word, at the start of `parts`. */
function wordLength(parts: string[], inWord: RegExp): number {
  let length = 0
  let entered = false
  for (const part of parts) {
    if (inWord.test(part)) entered = true
    else if (entered) break
    length += part.length
  }
  return length
}

const NAME = /^[\p{L}\p{N}_$]/u

const backOver =
  (inWord: RegExp): Motion =>
  ({ text, cursor }) =>
    cursor - wordLength(graphemes(text.slice(0, cursor)).reverse(), inWord)

export const wordLeft = backOver(NAME)
export const spaceLeft = backOver(/\S/)
export const wordRight: Motion = ({ text, cursor }) => cursor + wordLength(graphemes(text.slice(cursor)), NAME)

export const columnOf = (line: Line): number => widthOf(lead(line))

/** The offset at `column` in the line above or below, if there is such a line. */
export function vertical(line: Line, direction: -1 | 1, column: number): number | undefined {
  const cursor = direction < 0 ? lineStart(line) - 1 : lineEnd(line) + 1
  if (cursor < 0 || cursor > line.text.length) return undefined
  const target = { text: line.text, cursor }
  const start = lineStart(target)
  return start + fit(line.text.slice(start, lineEnd(target)), column).length
}
