// The client that owns a session: it queues inputs, runs dot commands and sets each new process up.
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises'
import type { ReloadReport, Status } from '../runtime/reports.ts'
import { toPrintedError } from '../runtime/session/call-error.ts'
import type { Notice } from '../runtime/session/messages.ts'
import { describeEnding, Session } from '../runtime/session/session.ts'
import type { Ending, ProcessOptions } from '../runtime/session/session-process.ts'
import { Broadcast } from './broadcast.ts'
import type { Client, Completion, EvaluateOptions, Outcome, PrintOptions, SessionEvent } from './client.ts'
import { type Context, parseCommand } from './commands/command.ts'
import { runInput } from './commands/dispatch.ts'
import { load } from './commands/load.ts'
import { COMMANDS } from './commands/table.ts'
import { errorText } from './report-text.ts'
import { Transcript } from './transcript.ts'

/** How long a question waits for the inputs before it. One that takes longer may be waiting for something else. */
const CATCH_UP_MS = 500

export interface LocalOptions extends ProcessOptions {
  /** Files and folders whose exports are in scope from the start, and again after a restart. */
  preload?: string[]
  /** The absolute path of a program to run, and to run again after a restart. */
  main?: string
}

export class LocalClient implements Client {
  readonly session: Session
  /** Settles when the session is over: with how, unless it was closed. */
  readonly ended: Promise<Ending | undefined>
  readonly #options: LocalOptions
  readonly #events = new Broadcast<SessionEvent>()
  readonly #transcript = new Transcript()
  #queue: Promise<unknown> = Promise.resolve()
  #isSetUp = false
  #hasHadInput = false
  #end: ((ending?: Ending) => void) | undefined

  constructor(options: LocalOptions) {
    this.#options = options
    this.ended = new Promise((resolve) => (this.#end = resolve))
    this.session = new Session(options, {
      onEvent: (event) => this.#events.emit(event),
      onCrash: (cause) => this.#onCrash(cause),
      onEnd: (ending) => {
        if (ending.reason || !ending.started) this.#notify('error', describeEnding(ending))
        this.#finish(ending)
      },
    })
    void this.#enqueue(async () => {})
  }

  evaluate(code: string, { asCode, place, ...print }: EvaluateOptions = {}): Promise<Outcome> {
    return this.#enqueue(() => {
      this.#hasHadInput = true
      return runInput(code, this.#context(print), { asCode, place })
    })
  }

  async complete(code: string): Promise<Completion> {
    const { complete } = await import('./completion/index.ts')
    await this.#catchUp()
    return complete(code, this.#context({}))
  }

  async preview(code: string, print: PrintOptions = {}): Promise<string | undefined> {
    if (parseCommand(code)) return undefined
    await this.#catchUp()
    return (await this.session.call('preview', code, print)) ?? undefined
  }

  async interrupt(): Promise<void> {
    // An input submitted just before must reach the process first.
    await nextTurn()
    await this.session.interrupt()
  }

  status(): Promise<Status> {
    return this.session.call('status')
  }

  /** It waits for no input, since an input may be waiting for it. */
  reload(): Promise<ReloadReport> {
    return this.session.call('reload', null)
  }

  subscribe(listener: (event: SessionEvent) => void): () => void {
    return this.#events.subscribe(listener)
  }

  async close(): Promise<void> {
    await this.session.close()
    this.#finish()
  }

  #enqueue<T>(task: () => Promise<T>): Promise<T> {
    const done = this.#queue.then(() => this.#setUp()).then(task)
    this.#queue = done
    return done
  }

  async #catchUp(): Promise<void> {
    const earlier = this.#queue
    // The time that the process takes to start does not count.
    await this.status()
    await Promise.race([earlier, sleep(CATCH_UP_MS, undefined, { ref: false })])
  }

  async #setUp(): Promise<void> {
    if (this.#isSetUp) return
    this.#isSetUp = true
    const { preload = [], main } = this.#options
    const report = (thrown: unknown): void => this.#notify('error', errorText(toPrintedError(thrown), false))
    const names = COMMANDS.map(({ name }) => name)
    this.session.call('reserveCommands', names).catch(() => {})
    // A program's top-level `await` may last as long as the program.
    if (main) this.session.call('runMain', main).catch(report)
    for (const path of preload) {
      const context = { ...this.#context({}), transcript: new Transcript() }
      await load(path, context).then((text) => text && this.#notify('info', text), report)
    }
  }

  #context(print: PrintOptions): Context {
    return {
      session: this.session,
      cwd: this.#options.cwd,
      preload: this.#options.preload ?? [],
      print,
      transcript: this.#transcript,
      playing: [],
      run: runInput,
      restart: async () => {
        this.#transcript.restarted()
        await this.session.restart()
        this.#isSetUp = false
        await this.#setUp()
      },
      shutDown: () => void nextTurn().then(() => this.close()),
    }
  }

  #onCrash(cause: string): string {
    this.#isSetUp = false
    // A preloaded file that crashes by itself must not do so for ever, so then it waits for the next input.
    if (this.#hasHadInput) void this.#enqueue(async () => {})
    this.#hasHadInput = false
    this.#transcript.crashed()
    return `${cause} The state is gone, and the session has started afresh.${this.#transcript.offer}`
  }

  #notify(level: Notice['level'], text: string): void {
    if (this.#end) this.#events.emit({ event: 'notice', level, text })
  }

  #finish(ending?: Ending): void {
    const end = this.#end
    this.#end = undefined
    if (!end) return
    this.#events.emit({ event: 'closed' })
    end(ending)
  }
}
