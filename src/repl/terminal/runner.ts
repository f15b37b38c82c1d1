// Runs submitted inputs one after another, and prints them, their results and the session's events.
import type { Client, FrontEndAction, SessionEvent } from '../client.ts'
import { errorText, reloadText } from '../report-text.ts'
import { lineOf } from './editor/line.ts'
import type { Draft } from './editor/state.ts'
import { editFile, editText } from './external-editor.ts'
import { echoText, isCommand, MARKER, sourceText } from './layout.ts'
import type { Activity, LastReload } from './model.ts'
import { wrapProse } from './prose.ts'
import { RepeatedErrors } from './repeats.ts'
import type { Screen } from './screen.ts'
import { createPaint, type Paint } from './style.ts'
import { commandName } from './syntax.ts'

/** Work that ends sooner than this shows no spinner. */
const SPINNER_DELAY_MS = 300
/** Loading that no input started is over when its reports have stopped for this long. */
const PROGRESS_SILENCE_MS = 500

const NOTICE_TONES = { info: undefined, warning: 'warning', error: 'error' } as const

export interface RunnerHost {
  /** Lets another program use the terminal. If that fails, says why and gives nothing. */
  lend<T>(use: () => Promise<T>): Promise<T | undefined>
  /** Something has been printed, or work has started or ended. */
  redraw(): void
  sessionChanged(): void
  leave(): void
}

export class Runner {
  lastReload: LastReload | undefined
  readonly #client: Client
  readonly #screen: Screen
  readonly #colors: boolean
  readonly #paint: Paint
  readonly #host: RunnerHost
  readonly #errors = new RepeatedErrors()
  #waiting: (Draft | 'leave')[] = []
  #startedAt: number | undefined
  #progress: { loaded: number; since: number; until: number } | undefined

  constructor(client: Client, screen: Screen, colors: boolean, host: RunnerHost) {
    this.#client = client
    this.#screen = screen
    this.#colors = colors
    this.#paint = createPaint(colors)
    this.#host = host
  }

  get isRunning(): boolean {
    return this.#startedAt !== undefined
  }

  /** Whether `activity` changes with time. */
  get isActive(): boolean {
    return this.isRunning || performance.now() < (this.#progress?.until ?? 0)
  }

  get activity(): Activity | undefined {
    const milliseconds = performance.now() - (this.#startedAt ?? this.#progress?.since ?? 0)
    if (!this.isActive || milliseconds < SPINNER_DELAY_MS) return undefined
    return {
      milliseconds,
      loaded: this.#progress?.loaded,
      interruptible: this.isRunning,
      waiting: this.#waiting.length,
    }
  }

  enqueue(input: Draft | 'leave'): void {
    this.#waiting.push(input)
    if (!this.isRunning) void this.#drain()
  }

  /** Drops the waiting inputs too, as they count on the running one. They are still in the history. */
  interrupt(): void {
    this.#waiting = []
    // It fails only when the session has gone, which an event reports.
    this.#client.interrupt().catch(() => {})
  }

  show(event: SessionEvent): void {
    const { scrollback, size } = this.#screen
    switch (event.event) {
      case 'stdout':
      case 'stderr':
        scrollback.print(event.text)
        return this.#host.redraw()
      case 'closed':
        return this.#host.leave()
      case 'ready':
        this.lastReload = undefined
        break
      case 'progress': {
        const now = performance.now()
        const since = (this.isActive && this.#progress?.since) || now
        this.#progress = { loaded: event.loaded, since, until: now + PROGRESS_SILENCE_MS }
        break
      }
      case 'reload': {
        this.#errors.forget()
        // A rejection has a code frame.
        const text = reloadText(event, this.#colors)
        scrollback.printLine(event.ok ? wrapProse(text, size.columns) : text)
        if (event.ok && event.cause !== 'prompt') {
          this.lastReload = { files: event.files, at: new Date().toTimeString().slice(0, 8) }
        }
        break
      }
      case 'notice': {
        const text = event.level === 'error' ? this.#errors.textFor(event.text) : wrapProse(event.text, size.columns)
        if (text === undefined) break
        scrollback.printLine(this.#paint(NOTICE_TONES[event.level], text))
        break
      }
    }
    this.#host.sessionChanged()
  }

  async #drain(): Promise<void> {
    for (let input; (input = this.#waiting.shift());) {
      if (input === 'leave') return this.#leave()
      this.#startedAt = performance.now()
      await this.#run(input)
      this.#startedAt = this.#progress = undefined
    }
    this.#host.sessionChanged()
  }

  async #run(input: Draft): Promise<void> {
    const { scrollback, size } = this.#screen
    const code = input.text.trimEnd()
    scrollback.printLine(echoText({ ...input, text: code }, MARKER, this.#paint))
    this.#host.redraw()
    if (code === '') return

    this.#errors.forget()
    const asCode = !isCommand(input)
    const outcome = await this.#client.evaluate(code, { colors: this.#colors, width: size.columns, asCode })
    if (!outcome.ok) {
      scrollback.printLine(errorText(outcome.error, this.#colors))
      if (asCode && commandName(code) && !code.includes('\n')) {
        scrollback.printLine(this.#paint('faint', 'A pasted line is code. Up and Enter run it as a command.'))
      }
      return
    }
    const { value, action } = outcome
    if (value !== '') scrollback.printLine(action?.kind === 'highlight' ? sourceText(value, this.#paint) : value)
    if (action) await this.#carryOut(action)
  }

  async #carryOut(action: FrontEndAction): Promise<void> {
    if (action.kind === 'exit') return this.#leave()
    if (action.kind === 'clear') return this.#screen.clear()
    if (action.kind !== 'edit') return
    const { file, line, column, source, declaration = source } = action.definition
    if (file) return this.#host.lend(() => editFile({ file, line, column }))
    // What was typed at the prompt has no file to watch, so saving it means running it.
    const edited = await this.#host.lend(() => editText(declaration))
    if (edited && edited !== declaration.trimEnd()) this.#waiting.unshift(lineOf(edited))
  }

  #leave(): void {
    this.#waiting = []
    this.#host.leave()
  }
}
