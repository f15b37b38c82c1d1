// Feeds keys to the editor in the order they came, holding later ones while an earlier one waits for an answer.
import { setTimeout as delay } from 'node:timers/promises'
import type { Completion } from '../client.ts'
import { applyKey, type Context } from './editor/keymap.ts'
import { lineOf } from './editor/line.ts'
import { offer } from './editor/menu.ts'
import { afterSubmit, createEditor, type Draft, edit, type Editor, type Request } from './editor/state.ts'
import type { History } from './history-file.ts'
import type { Key } from './keys.ts'
import { isCommand } from './layout.ts'
import { PATIENCE_MS } from './lookout.ts'

export interface TypistHost {
  submit(input: Draft | 'leave'): void
  complete(code: string): Promise<Completion | undefined>
  /** Gives the text as the user's editor left it, or nothing if that failed. */
  editText(text: string): Promise<string | undefined>
  clearScreen(): void
  redraw(): void
}

export class Typist {
  editor: Editor
  readonly #history: History
  readonly #suggests: boolean
  readonly #host: TypistHost
  #keys: Key[] = []
  #isWorking = false
  #inputState: ((code: string) => 'complete' | 'incomplete' | 'invalid') | undefined

  constructor(history: History, suggests: boolean, host: TypistHost) {
    this.editor = createEditor(history.entries)
    this.#history = history
    this.#suggests = suggests
    this.#host = host
  }

  /** The parser loads behind the first prompt. An early Enter waits for it. */
  async loadParser(): Promise<void> {
    this.#inputState ??= (await import('../../runtime/compile/input-state.ts')).inputState
  }

  press(key: Key): void {
    this.#keys.push(key)
    if (!this.#isWorking) void this.#work()
  }

  async #work(): Promise<void> {
    this.#isWorking = true
    for (let key; (key = this.#keys.shift());) {
      if (!this.#inputState && key.kind === 'press' && key.name === 'enter') await this.loadParser()
      const { editor, request } = applyKey(this.editor, key, this.#context)
      this.editor = editor
      this.#host.redraw()
      const pending = request && this.#fulfil(request)
      if (pending) await pending
    }
    this.#isWorking = false
  }

  get #context(): Context {
    return {
      suggests: this.#suggests,
      isComplete: (draft) => isCommand(draft) || this.#inputState?.(draft.text) !== 'incomplete',
    }
  }

  #fulfil(request: Request): Promise<void> | void {
    const { draft, history } = this.editor
    switch (request) {
      case 'submit':
        this.editor = afterSubmit(this.editor)
        if (this.editor.history.at(-1) !== history.at(-1)) this.#history.add(this.editor.history.at(-1)!)
        return this.#host.submit(draft)
      case 'leave':
        return this.#host.submit('leave')
      case 'clear-screen':
        return this.#host.clearScreen()
      case 'complete':
        // A busy session must not freeze the keyboard.
        return Promise.race([this.#complete(draft), delay(PATIENCE_MS, undefined, { ref: false })])
      case 'open-editor':
        return this.#openEditor(draft)
    }
  }

  async #complete(draft: Draft): Promise<void> {
    const completion = await this.#host.complete(draft.text.slice(0, draft.cursor))
    if (!completion || this.editor.draft !== draft) return
    this.editor = offer(this.editor, completion)
    this.#host.redraw()
  }

  async #openEditor(draft: Draft): Promise<void> {
    const text = await this.#host.editText(draft.text)
    if (text !== undefined) this.editor = edit(this.editor, lineOf(text))
    this.#host.redraw()
  }
}
