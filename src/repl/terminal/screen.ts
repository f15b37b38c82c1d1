// Owns the output stream: scrollback above, and below it a frame that is redrawn in place.
//
// Ink composes the frames but does not write them. Its writer draws nothing when CI is set, wipes the scrollback when a
// frame is as tall as the screen, keeps all past output in memory and cannot continue an unfinished line.
import { isDeepStrictEqual, stripVTControlCharacters } from 'node:util'
import type { Position } from './layout.ts'
import { cursorToColumn, cursorUp, Scrollback } from './scrollback.ts'
import { widthOf } from './text.ts'

export interface Frame {
  /** None is wider than the screen, and together they are no taller. */
  rows: string[]
  cursor: Position
}

export interface Size {
  columns: number
  rows: number
}

export interface Output extends Size {
  write(text: string): unknown
}

/** tmux copies the screen to its scrollback when all of it is erased at once, so the first cell goes separately. */
const ERASE_DOWN = '\r\x1b[C\x1b[J\r\x1b[K'
const ERASE_SCREEN = '\x1b[H\x1b[2J'
const SHOW_CURSOR = '\x1b[?25h'

/** Terminals that know this mode show the whole update at once. */
const atomically = (text: string): string => `\x1b[?2026h${text}\x1b[?2026l`
/** A terminal that finds an emoji wider than we do must not add a row to the frame. */
const withoutWrapping = (text: string): string => `\x1b[?7l${text}\x1b[?7h`

export class Screen {
  readonly scrollback = new Scrollback()
  readonly #output: Output
  /** At first it stands for the echo of keys that were typed before the prompt began. */
  #drawn: Frame | undefined = { rows: [], cursor: { row: 0, column: 0 } }

  constructor(output: Output) {
    this.#output = output
  }

  /** A pseudo-terminal that was given no size reports zeros. */
  get size(): Size {
    return { columns: this.#output.columns || 80, rows: this.#output.rows || 24 }
  }

  /** Writes the queued output and shows `frame` below it. Without one, the screen is left fit for another program. */
  draw(frame?: Frame): void {
    const output = this.scrollback.take(this.size.columns)
    if (!frame) this.scrollback.closeLine()
    if (output === '' && isDeepStrictEqual(frame, this.#drawn)) return

    let update = (this.#drawn ? cursorUp(this.#drawn.cursor.row) + ERASE_DOWN : '') + output
    if (frame) {
      const { rows, cursor } = frame
      update +=
        withoutWrapping(rows.join('\r\n')) + cursorUp(rows.length - 1 - cursor.row) + cursorToColumn(cursor.column)
    }
    this.#drawn = frame
    this.#output.write(atomically(update + SHOW_CURSOR))
  }

  /** Takes account of the terminal having wrapped the frame's rows to its new width. */
  resized(): void {
    this.scrollback.closeLine()
    if (!this.#drawn) return
    const { columns } = this.size
    const { rows, cursor } = this.#drawn
    const heightOf = (row = ''): number => Math.max(1, Math.ceil(widthOf(stripVTControlCharacters(row)) / columns))
    const above = rows.slice(0, cursor.row).reduce((sum, row) => sum + heightOf(row), 0)
    const within = Math.min(Math.floor(cursor.column / columns), heightOf(rows[cursor.row]) - 1)
    this.#drawn = { rows: [], cursor: { row: rows.length > 0 ? above + within : cursor.row, column: 0 } }
  }

  clear(): void {
    this.draw()
    this.#output.write(ERASE_SCREEN)
  }
}
