// A terminal emulator, so that tests read the screen as a user would.
import xterm from '@xterm/headless'

export class Emulator {
  readonly terminal: xterm.Terminal
  #watchers = new Set<() => void>()

  constructor(columns: number, rows: number) {
    this.terminal = new xterm.Terminal({
      cols: columns,
      rows,
      scrollback: 2000,
      convertEol: true,
      allowProposedApi: true,
    })
  }

  write(data: string) {
    this.terminal.write(data, () => this.#watchers.forEach((watcher) => watcher()))
  }

  /** Resolves when all that was written is on the screen. */
  settled() {
    return new Promise<void>((resolve) => this.terminal.write('', resolve))
  }

  /** The scrollback and the screen, without the empty rows at the end. */
  get rows() {
    const { active } = this.terminal.buffer
    const rows = Array.from({ length: active.length }, (_, row) => active.getLine(row)!.translateToString().trimEnd())
    return rows.slice(0, rows.findLastIndex(Boolean) + 1)
  }

  get text() {
    return this.rows.join('\n')
  }

  get cursor() {
    const { baseY, cursorX, cursorY } = this.terminal.buffer.active
    return { row: baseY + cursorY, column: cursorX }
  }

  cell(row: number, column: number) {
    return this.terminal.buffer.active.getLine(row)!.getCell(column)!
  }

  /** Waits until the screen shows `wanted`. The limit only turns a hang into a failure that shows the screen. */
  shows(wanted: string | RegExp | (() => boolean)) {
    const holds = () =>
      typeof wanted === 'function'
        ? wanted()
        : typeof wanted === 'string'
          ? this.text.includes(wanted)
          : wanted.test(this.text)
    return new Promise<void>((resolve, reject) => {
      const fail = () => reject(new Error(`The screen never showed ${wanted}:\n${this.rows.slice(-40).join('\n')}`))
      const limit = setTimeout(fail, Number(process.env.LIMIT ?? 60_000))
      const watcher = () => {
        if (!holds()) return
        clearTimeout(limit)
        this.#watchers.delete(watcher)
        resolve()
      }
      this.#watchers.add(watcher)
      watcher()
    })
  }
}

export const KEY = {
  enter: '\r',
  tab: '\t',
  shiftTab: '\x1b[Z',
  backspace: '\x7f',
  delete: '\x1b[3~',
  escape: '\x1b',
  up: '\x1b[A',
  down: '\x1b[B',
  right: '\x1b[C',
  left: '\x1b[D',
}
export const ctrl = (letter: string) => String.fromCharCode(letter.charCodeAt(0) & 0x1f)
export const alt = (key: string) => `\x1b${key}`
export const paste = (text: string) => `\x1b[200~${text}\x1b[201~`
