// The output that is on its way to the scrollback, and the state in which earlier output left the terminal.
/* eslint-disable no-control-regex -- escape sequences are made of control characters */
import { stripVTControlCharacters } from 'node:util'
import { graphemes, widthOf } from './text.ts'

const TAB_STOP = 8
const RESET = '\x1b[0m'
const STYLE = /\x1b\[[\d;:]*m/g
const LEAVES_COLUMN = /^(?:[\r\n]|\x1b\[\d*[AGK])/
const UNFINISHED_ESCAPE = /\x1b(?:\[[ -?]*)?$/
/** How far back from the end of the output styles and unfinished sequences are looked for. */
const LOOK_BACK = 1024
const MAX_STYLES = 8

export const cursorUp = (rows: number): string => (rows > 0 ? `\x1b[${rows}A` : '')
export const cursorToColumn = (column: number): string => `\x1b[${column + 1}G`

/** Where `line` leaves a cursor that starts at `column`. The result is `columns` when the row is full. */
function columnAfter(line: string, column: number, columns: number): number {
  for (const [piece, absolute] of line.matchAll(/\x1b\[(\d*)G|[\r\t\x08]|[^][^\x1b\r\t\x08]*/g)) {
    if (absolute !== undefined) column = Math.max(0, Number(absolute) - 1)
    else if (piece === '\r') column = 0
    else if (piece === '\b') column = Math.max(0, column - 1)
    else if (piece === '\t') column = Math.min(columns - 1, column + TAB_STOP - (column % TAB_STOP))
    else {
      for (const grapheme of graphemes(stripVTControlCharacters(piece).replace(/\p{Cc}/gu, ''))) {
        const width = widthOf(grapheme)
        column = column + width > columns ? width : column + width
      }
    }
  }
  return column
}

export class Scrollback {
  #queue: { text: string; wholeLines: boolean }[] = []
  /** Set while the last line has not ended. The prompt stands below that line, and the next output continues it. */
  #openColumn: number | undefined
  /** The latest styles that the program set. They are lifted for the prompt, and set again for the next output. */
  #styles: string[] = []

  /** Queues a program's output, as it is. */
  print(text: string): void {
    const last = this.#queue.at(-1)
    if (last?.wholeLines === false) last.text += text
    else this.#queue.push({ text, wholeLines: false })
  }

  /** Queues text that has its lines to itself. */
  printLine(text: string): void {
    this.#queue.push({ text, wholeLines: true })
  }

  /** Makes the next output start on a new line, as the place of the open one is no longer known. */
  closeLine(): void {
    this.#openColumn = undefined
  }

  /** What to write for the queued output. The cursor is at the start of an empty row, before it and after. */
  take(columns: number): string {
    const queue = this.#queue
    this.#queue = []
    const last = queue.at(-1)
    const unfinished = last?.wholeLines === false && UNFINISHED_ESCAPE.exec(last.text.slice(-LOOK_BACK))?.[0]
    if (unfinished) {
      last.text = last.text.slice(0, -unfinished.length)
      this.print(unfinished)
    }
    return queue.map(({ text, wholeLines }) => (wholeLines ? this.#lines(text) : this.#output(text, columns))).join('')
  }

  #lines(text: string): string {
    this.closeLine()
    return `${text}\n`
  }

  #output(text: string, columns: number): string {
    const styles = this.#styles
    this.#styles = [...styles, ...(text.slice(-LOOK_BACK).match(STYLE) ?? [])].slice(-MAX_STYLES)
    const unstyled = text.replace(STYLE, '')
    if (unstyled === '') return ''

    const open = this.#openColumn
    // Text that follows a full row starts the next one, which is where the cursor already is.
    const goesBack = open !== undefined && (open < columns || LEAVES_COLUMN.test(unstyled))
    const resume = (goesBack ? cursorUp(1) + cursorToColumn(open) : '') + styles.join('')

    const lastLine = text.slice(text.lastIndexOf('\n') + 1)
    const start = lastLine.length < text.length ? undefined : open
    const isOpen = start !== undefined || stripVTControlCharacters(lastLine) !== ''
    this.#openColumn = isOpen ? columnAfter(lastLine, start ?? 0, columns) : undefined
    return resume + text + (this.#styles.length > 0 ? RESET : '') + (isOpen ? '\r\n' : '')
  }
}
