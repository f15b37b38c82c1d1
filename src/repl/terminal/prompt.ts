// Wires the keyboard, the editor, the session and the screen together.
import type { ReadStream, WriteStream } from 'node:tty'
import type { Client } from '../client.ts'
import { editText } from './external-editor.ts'
import { Composer } from './frame.ts'
import { historyPath, openHistory } from './history-file.ts'
import { Keyboard } from './keyboard.ts'
import type { Key } from './keys.ts'
import { isCommand, MARKER } from './layout.ts'
import { Lookout } from './lookout.ts'
import { wrapProse } from './prose.ts'
import { Runner } from './runner.ts'
import { Screen } from './screen.ts'
import { createPaint, type Tone } from './style.ts'
import { visible } from './text.ts'
import { Typist } from './typist.ts'

/** Whatever happens between two frames is drawn at once, so a flood of output costs few redraws. */
const FRAME_MS = 16
const SPINNER_MS = 100

const LEAVE_TIP = 'To leave, press Ctrl-D or type .exit'
const BUSY_TIP = 'Code is running; Ctrl-C interrupts'

export class Prompt {
  readonly #client: Client
  readonly #output: WriteStream
  readonly #colors: boolean
  readonly #screen: Screen
  readonly #composer: Composer
  readonly #keyboard: Keyboard
  readonly #lookout: Lookout
  readonly #runner: Runner
  readonly #typist: Typist
  #leave = (): void => {}
  #hasTerminal = false
  #tip: string | undefined
  #drawnAt = -Infinity
  #nextFrame: NodeJS.Timeout | undefined
  #nextSpin: NodeJS.Timeout | undefined

  constructor(client: Client, input: ReadStream, output: WriteStream, colors: boolean) {
    const redraw = (): void => this.#redraw()
    const leave = (): void => this.#leave()
    this.#client = client
    this.#output = output
    this.#colors = colors
    this.#screen = new Screen(output)
    this.#composer = new Composer(colors)
    this.#lookout = new Lookout(client, redraw)
    this.#keyboard = new Keyboard(input, output, {
      onKey: (key) => this.#press(key),
      onHangUp: leave,
      onAcquire: () => {
        this.#hasTerminal = true
        this.#draw()
      },
      onRelease: () => {
        this.#hasTerminal = false
        this.#screen.draw()
      },
    })
    this.#runner = new Runner(client, this.#screen, colors, {
      redraw,
      leave,
      lend: (use) => this.#lend(use),
      sessionChanged: () => {
        this.#tip = undefined
        this.#lookout.refresh()
        redraw()
      },
    })
    const history = openHistory(historyPath(process.env), (text) => this.#say('warning', text))
    this.#typist = new Typist(history, colors, {
      redraw,
      submit: (input) => this.#runner.enqueue(input),
      complete: (code) => this.#lookout.complete(code),
      editText: (text) => this.#lend(() => editText(text)),
      clearScreen: () => this.#hasTerminal && this.#screen.clear(),
    })
  }

  async run(banner?: string): Promise<void> {
    const left = new Promise<void>((resolve) => (this.#leave = resolve))
    const onResize = (): void => {
      this.#screen.resized()
      this.#draw()
    }
    if (banner) this.#screen.scrollback.printLine(wrapProse(banner, this.#screen.size.columns))
    const unsubscribe = this.#client.subscribe((event) => this.#runner.show(event))
    this.#output.on('resize', onResize)
    try {
      this.#keyboard.open()
      this.#lookout.start()
      await Promise.race([left, this.#loadTheRest().then(() => left)])
    } finally {
      unsubscribe()
      this.#lookout.stop()
      this.#output.off('resize', onResize)
      this.#keyboard.close()
    }
  }

  async #loadTheRest(): Promise<void> {
    await Promise.all([this.#typist.loadParser(), this.#composer.loadViewWhenNeeded()])
    this.#redraw()
  }

  /** Ctrl-C and Ctrl-Z act at once, even while other keys wait. */
  #press(key: Key): void {
    const name = key.kind === 'press' ? key.name : undefined
    const { draft, search } = this.#typist.editor
    this.#tip = undefined
    if (name === 'ctrl+z') return this.#keyboard.suspend()
    if (name === 'ctrl+c' && !search) {
      const isBusy = this.#runner.isRunning || this.#lookout.isSessionBlocked
      // A loop in a timer or a hung reload may have gone unnoticed, so an empty line interrupts too. Clearing a line
      // must not: the session may be a server in the middle of a request.
      if (isBusy || draft.text === '') this.#runner.interrupt()
      if (isBusy) return this.#redraw()
      if (draft.text === '') this.#tip = LEAVE_TIP
    }
    this.#typist.press(key)
  }

  async #lend<T>(use: () => Promise<T>): Promise<T | undefined> {
    try {
      return await this.#keyboard.lend(use)
    } catch (error) {
      this.#say('error', (error as Error).message)
      return undefined
    }
  }

  #say(tone: Tone, text: string): void {
    this.#screen.scrollback.printLine(createPaint(this.#colors)(tone, visible(text)))
    this.#redraw()
  }

  #redraw(): void {
    const wait = Math.max(0, this.#drawnAt + FRAME_MS - performance.now())
    this.#nextFrame ??= setTimeout(() => this.#draw(), wait).unref()
  }

  #draw(): void {
    clearTimeout(this.#nextFrame)
    clearTimeout(this.#nextSpin)
    this.#nextFrame = undefined
    if (!this.#hasTerminal) return

    const { editor } = this.#typist
    const { size } = this.#screen
    const { isRunning, isActive, activity, lastReload } = this.#runner
    const previews = !isRunning && !editor.search && !isCommand(editor.draft)
    this.#lookout.watch(previews ? editor.draft.text.trim() : '', size.columns - MARKER.length)
    const { status, preview, isSessionBlocked } = this.#lookout
    const tip = isSessionBlocked && !isRunning ? BUSY_TIP : this.#tip
    const scene = { editor, isRunning, activity, lastReload, status, preview, tip }
    this.#screen.draw(this.#composer.compose(scene, size))

    this.#drawnAt = performance.now()
    if (isActive) this.#nextSpin = setTimeout(() => this.#draw(), SPINNER_MS).unref()
  }
}
