// Lays the text being typed out in rows of the screen.
import { suggestion } from './editor/history.ts'
import type { Draft, Editor } from './editor/state.ts'
import type { Paint } from './style.ts'
import { commandName, highlight, type Span } from './syntax.ts'
import { graphemes, visible, widthOf } from './text.ts'

export const MARKER = '> '
const CONTINUATION = '| '
const GUTTER = MARKER.length

export interface Position {
  row: number
  column: number
}

export interface Viewport {
  columns: number
  /** The most rows that the input may take. */
  height: number
  /** The row of the cursor in the previous layout, and the line that it was in. */
  previous?: { row: number; line: number }
}

export interface InputLayout {
  rows: string[]
  cursor: Position
  /** The line that the cursor is in, from 0, and how many there are. */
  line: number
  lines: number
  /** Some rows are out of view. */
  clipped: boolean
}

export function isCommand({ text, pastedDot }: Draft): boolean {
  return !pastedDot && commandName(text) !== ''
}

function spansOf(draft: Draft, cursor?: number): Span[] {
  if (!isCommand(draft)) return highlight(draft.text, cursor)
  const name = commandName(draft.text)
  return [{ text: name, tone: 'command' }, { text: draft.text.slice(name.length) }]
}

function splitLines(spans: Span[]): Span[][] {
  const lines: Span[][] = [[]]
  for (const { text, tone } of spans) {
    text.split('\n').forEach((part, index) => {
      if (index > 0) lines.push([])
      const line = lines.at(-1)!
      const last = line.at(-1)
      // Outside a string, an emoji may be several tokens. It must be one span to be measured as one character.
      if (last && (last.tone === tone || /^\p{M}/u.test(part))) last.text += part
      else line.push({ text: part, tone })
    })
  }
  return lines
}

const paintLine = (spans: Span[], paint: Paint): string =>
  spans.map(({ text, tone }) => paint(tone, visible(text))).join('')

/** A submitted input, for the scrollback. The terminal wraps it, so it can be copied whole. */
export function echoText(draft: Draft, marker: string, paint: Paint): string {
  const lines = splitLines(spansOf(draft)).map((line) => paintLine(line, paint))
  return marker + lines.join(`\n${paint('faint', CONTINUATION)}`)
}

export function sourceText(source: string, paint: Paint): string {
  return splitLines(highlight(source.replaceAll('\r\n', '\n')))
    .map((line) => paintLine(line, paint))
    .join('\n')
}

/** Breaks one line into rows, and finds the offset `cursor` in them. */
function wrap(spans: Span[], width: number, cursor = -1): { rows: Span[][]; at: Position } {
  const rows: Span[][] = [[]]
  let at = { row: 0, column: 0 }
  let [column, offset] = [0, 0]
  const makeRoom = (needed: number): void => {
    if (column > 0 && column + needed > width) {
      rows.push([])
      column = 0
    }
    if (offset <= cursor) at = { row: rows.length - 1, column }
  }
  for (const { text, tone } of spans) {
    for (const grapheme of graphemes(text)) {
      const needed = widthOf(grapheme)
      makeRoom(needed)
      const row = rows.at(-1)!
      const last = row.at(-1)
      if (last && last.tone === tone) last.text += grapheme
      else row.push({ text: grapheme, tone })
      column += needed
      offset += grapheme.length
    }
  }
  if (offset === cursor) makeRoom(1)
  return { rows, at }
}

export function layOutInput(
  editor: Editor,
  marker: string,
  viewport: Viewport,
  paint: Paint,
  suggests: boolean,
): InputLayout {
  const { draft } = editor
  const { columns, height, previous } = viewport
  const lines = splitLines(spansOf(draft, draft.cursor))
  const before = draft.text.slice(0, draft.cursor).split('\n')
  const line = before.length - 1
  if (suggests) lines.at(-1)!.push({ text: suggestion(editor), tone: 'faint' })

  // Each line takes a row at least, so lines further than `height` from the cursor cannot be in view.
  const rows: { gutter: string; spans: Span[] }[] = []
  let cursor = { row: 0, column: 0 }
  for (let index = Math.max(0, line - height); index < Math.min(lines.length, line + height + 1); index++) {
    const wrapped = wrap(lines[index]!, columns - GUTTER, index === line ? before[line]!.length : undefined)
    if (index === line) cursor = { row: rows.length + wrapped.at.row, column: GUTTER + wrapped.at.column }
    const gutter = index === 0 ? marker : paint('faint', CONTINUATION)
    wrapped.rows.forEach((spans, row) => rows.push({ gutter: row === 0 ? gutter : ' '.repeat(GUTTER), spans }))
  }

  // The text stays still while the cursor moves within the view.
  const wanted = previous ? previous.row + line - previous.line : height
  const above = Math.max(0, Math.min(wanted, height - 1))
  const top = Math.max(0, Math.min(cursor.row - above, rows.length - height))
  return {
    rows: rows.slice(top, top + height).map(({ gutter, spans }) => gutter + paintLine(spans, paint)),
    cursor: { ...cursor, row: cursor.row - top },
    line,
    lines: lines.length,
    clipped: rows.length > height,
  }
}
