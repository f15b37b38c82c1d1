// Breaks molt's own messages between words. Code, values and a program's output are left for the terminal to wrap.
import stringWidth from './width.ts'

const HANGING_INDENT = '  '

/** The text may have colours. A word that is wider than the screen, such as a path, stays whole. */
export function wrapProse(text: string, columns: number): string {
  return text
    .split('\n')
    .flatMap((line) => wrapLine(line, columns))
    .join('\n')
}

function wrapLine(line: string, columns: number): string[] {
  const indent = line.slice(0, line.length - line.trimStart().length)
  const [first, ...words] = line.trimStart().split(' ')
  const rows = [indent + first]
  for (const word of words) {
    const longer = `${rows.at(-1)} ${word}`
    if (stringWidth(longer) <= columns) rows[rows.length - 1] = longer
    else rows.push(indent + HANGING_INDENT + word)
  }
  return rows
}
