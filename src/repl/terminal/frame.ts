// Shares the screen's rows among the parts of the prompt, and has them rendered.
import type { Editor } from './editor/state.ts'
import { type InputLayout, layOutInput, MARKER } from './layout.ts'
import type { Model } from './model.ts'
import type { Frame, Size } from './screen.ts'
import { createPaint, type Paint, type Tone } from './style.ts'

const MAX_MENU_ROWS = 8

export type Scene = Pick<Model, 'activity' | 'tip' | 'preview' | 'status' | 'lastReload'> & {
  editor: Editor
  isRunning: boolean
}

function markerTone({ status }: Scene): Tone {
  if (status?.pending.length) return 'error'
  return status?.stale.length ? 'warning' : 'good'
}

/** Loading Ink takes the processor from the starting session and from the first input, so it waits until it is of use. */
function needsView({ editor, isRunning, status, activity, tip }: Scene): boolean {
  return Boolean((status && !isRunning) || activity || tip || editor.menu || editor.search)
}

export class Composer {
  readonly #colors: boolean
  #render: ((model: Model, paint: Paint) => string[]) | undefined
  #previous: InputLayout | undefined
  #onViewNeeded = (): void => {}

  constructor(colors: boolean) {
    this.#colors = colors
  }

  /** Until Ink has loaded, a frame holds the input alone. */
  async loadViewWhenNeeded(): Promise<void> {
    await new Promise<void>((resolve) => (this.#onViewNeeded = resolve))
    this.#render = (await import('./view/index.tsx')).renderRows
  }

  compose(scene: Scene, { columns, rows }: Size): Frame {
    if (needsView(scene)) this.#onViewNeeded()
    const { editor, isRunning, ...shown } = scene
    const paint = createPaint(this.#colors)
    const above = this.#render && scene.activity ? 1 : 0
    const menuHeight = Math.max(1, Math.min(MAX_MENU_ROWS, Math.floor(rows / 3)))
    // One row is for the status line, and one keeps the last output in view.
    const height = Math.max(1, rows - above - (editor.menu ? menuHeight : 1) - 2)
    const previous = this.#previous && { row: this.#previous.cursor.row, line: this.#previous.line }
    // The marker means "ready", so it is absent while an input runs, until the next one is begun.
    const marker = isRunning && editor.draft.text === '' && !editor.search ? '' : paint(markerTone(scene), MARKER)

    // A suggestion can be told from typed text only by its colour.
    const input = layOutInput(editor, marker, { columns, height, previous }, paint, this.#colors)
    this.#previous = input
    const model = { ...shown, columns, input, menuHeight, menu: editor.menu, search: editor.search }
    const cursor = { row: Math.min(rows - 1, above + input.cursor.row), column: marker ? input.cursor.column : 0 }
    return { rows: (this.#render?.(model, paint) ?? input.rows).slice(0, rows), cursor }
  }
}
