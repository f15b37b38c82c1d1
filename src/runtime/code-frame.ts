import { Lines } from './origins.ts'
import type { Diagnostic } from './reports.ts'

const WIDTH = 120

/** The file, line, column and surrounding lines of an offset. `linesAbove` come before `text` in its file. */
export function placeOf(
  file: string,
  text: string,
  offset: number,
  linesAbove = 0,
): Omit<Diagnostic, 'name' | 'message'> {
  const lines = new Lines(text)
  const { line, column } = lines.positionOf(offset)
  const from = Math.max(0, column - WIDTH + 20)
  const last = Math.min(lines.starts.length, line + 1)
  const gutter = String(last + linesAbove).length
  const rows: string[] = []
  for (let number = Math.max(1, line - 2); number <= last; number++) {
    const whole = text.slice(lines.starts[number - 1], lines.starts[number])
    const shown = whole.slice(from, from + WIDTH).replaceAll('\t', ' ')
    if (number > line && !shown.trim()) break
    rows.push(`${number === line ? '>' : ' '} ${String(number + linesAbove).padStart(gutter)} | ${shown}`.trimEnd())
    if (number === line) rows.push(`  ${' '.repeat(gutter)} | ${' '.repeat(column - 1 - from)}^`)
  }
  return { file, line: line + linesAbove, column, frame: rows.join('\n') }
}
