// The calls that this process has yet to answer. An interrupt drops queued microtasks, and an answer may be among
// them, so each call is kept here until its answer has been sent.
import type { Files } from '../../ports.ts'
import type { Engine } from '../engine.ts'
import { INTERRUPTED } from '../messages.ts'
import type { Call, Reply } from '../operations.ts'
import { emit, send } from './link.ts'

// Taken now, since user code may fake the timers.
const { setTimeout, clearTimeout } = globalThis

const WATCHER_PATIENCE_MS = 10_000
const WATCHER_LOST = 'The interrupt also stopped the file watcher. Apply saves with .reload, or use .restart.'

interface OpenCall {
  call: Call
  /** A reload that a save started has none. */
  id?: number
  reply?: Reply
}

export class OpenCalls {
  readonly #open = new Set<OpenCall>()
  readonly #engine: Engine
  readonly #files: Files
  readonly #inTurn: (task: () => void) => void
  #isWatcherLost = false

  constructor(engine: Engine, files: Files, inTurn: (task: () => void) => void) {
    this.#engine = engine
    this.#files = files
    this.#inTurn = inTurn
  }

  /** Whether there is anything for an interrupt to give up. */
  get areWaiting(): boolean {
    return this.#interruptible().some(({ reply }) => !reply)
  }

  async start(call: Call, id?: number): Promise<void> {
    const entry: OpenCall = { call, id }
    this.#open.add(entry)
    entry.reply = await this.#engine.handle(call)
    await this.#answer(entry)
  }

  /** After code was terminated: once the engine has had its turn, answers whatever it could not. */
  recover(): void {
    const entries = this.#interruptible()
    this.#inTurn(() => {
      for (const entry of entries) void this.#answer(entry)
      const timer = setTimeout(() => this.#giveUpWatcher(), WATCHER_PATIENCE_MS).unref()
      void this.#files.watching().then(() => clearTimeout(timer))
    })
  }

  /** A program's own top-level `await` is not among them. */
  #interruptible(): OpenCall[] {
    return [...this.#open].filter(({ call }) => call.op !== 'runMain')
  }

  async #answer(entry: OpenCall): Promise<void> {
    if (!this.#isWatcherLost) await this.#files.watching()
    // A rejection that the input left unhandled is reported at the end of this turn, and so ahead of the answer.
    this.#inTurn(() => {
      const { id, reply = { ok: false, error: { name: 'Error', message: INTERRUPTED } } } = entry
      if (this.#open.delete(entry) && id !== undefined) send({ kind: 'reply', id, reply })
    })
  }

  #giveUpWatcher(): void {
    if (this.#isWatcherLost) return
    this.#isWatcherLost = true
    emit({ event: 'notice', level: 'warning', text: WATCHER_LOST })
    for (const entry of this.#open) if (entry.reply) void this.#answer(entry)
  }
}
