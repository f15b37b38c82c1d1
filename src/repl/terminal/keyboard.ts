// Owns the input stream and the terminal's modes, and gives them back on every way out.
import type { ReadStream, WriteStream } from 'node:tty'
import { decodeKeys, isPasting, type Key } from './keys.ts'

/** How long a lone escape waits for the rest of a sequence, and a paste for its end. */
const SEQUENCE_MS = 50
const PASTE_MS = 3000
const FATAL_SIGNALS = ['SIGTERM', 'SIGHUP', 'SIGQUIT'] as const

export interface KeyboardListener {
  onKey(key: Key): void
  /** The terminal is about to go to another program. */
  onRelease(): void
  /** The terminal has been taken, or taken back. */
  onAcquire(): void
  onHangUp(): void
}

export class Keyboard {
  readonly #input: ReadStream
  readonly #output: WriteStream
  readonly #listener: KeyboardListener
  readonly #subscriptions: [NodeJS.EventEmitter, string, (data: string) => void][]
  #held = false
  #rest = ''
  #timer: NodeJS.Timeout | undefined

  constructor(input: ReadStream, output: WriteStream, listener: KeyboardListener) {
    this.#input = input
    this.#output = output
    this.#listener = listener
    this.#subscriptions = [
      [input, 'data', (data) => this.#decode(data, false)],
      [input, 'end', () => listener.onHangUp()],
      [process, 'exit', () => this.#release()],
      [process, 'SIGINT', () => this.#held && listener.onKey({ kind: 'press', name: 'ctrl+c' })],
      [process, 'SIGCONT', () => this.#held && this.#acquire()],
      ...FATAL_SIGNALS.map((signal): [NodeJS.EventEmitter, string, () => void] => [
        process,
        signal,
        () => this.#die(signal),
      ]),
    ]
  }

  open(): void {
    // These stay after `close`, since a write to a terminal that has gone fails later.
    for (const stream of [this.#input, this.#output]) stream.on('error', () => this.#listener.onHangUp())
    this.#input.setEncoding('utf8')
    for (const [emitter, event, handler] of this.#subscriptions) emitter.on(event, handler)
    this.#acquire()
  }

  close(): void {
    clearTimeout(this.#timer)
    this.#release()
    for (const [emitter, event, handler] of this.#subscriptions) emitter.off(event, handler)
  }

  /** Lets another program use the terminal. */
  async lend<T>(use: () => Promise<T>): Promise<T> {
    this.#release()
    try {
      return await use()
    } finally {
      this.#acquire()
    }
  }

  /** Stops the whole job, as Ctrl-Z does outside raw mode: the shell waits for `npm start`, not for this process. */
  suspend(): void {
    if (process.platform === 'win32') return
    this.#release()
    process.kill(0, 'SIGTSTP')
    this.#acquire()
  }

  #acquire(): void {
    this.#held = true
    // Node skips a change to the mode that it set last, and a shell may have set another since.
    this.#input.setRawMode(false).setRawMode(true).resume()
    this.#output.write('\x1b[?2004h')
    this.#listener.onAcquire()
  }

  #release(): void {
    if (!this.#held) return
    this.#held = false
    this.#input.setRawMode(false).pause()
    this.#output.write('\x1b[?2004l')
    this.#listener.onRelease()
  }

  #die(signal: NodeJS.Signals): void {
    // Ctrl-\ in a program that has the terminal on loan is meant for that program.
    if (signal === 'SIGQUIT' && !this.#held) return
    this.close()
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal)
    this.#listener.onHangUp()
  }

  #decode(data: string, idle: boolean): void {
    clearTimeout(this.#timer)
    const { keys, rest } = decodeKeys(this.#rest + data, idle)
    this.#rest = rest
    if (rest) {
      // After a stall, timers run before input is read. The immediate lets a waiting remainder in first.
      const expire = (): void => void setImmediate(() => this.#rest === rest && this.#decode('', true))
      this.#timer = setTimeout(expire, isPasting(rest) ? PASTE_MS : SEQUENCE_MS)
    }
    for (const key of keys) this.#listener.onKey(key)
  }
}
