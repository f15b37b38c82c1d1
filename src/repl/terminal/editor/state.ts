// The editor is plain data. A key turns one state into the next, and may ask for something to be done.
import { type Line, lineOf } from './line.ts'

export interface Draft extends Line {
  /** The dot at the start was pasted, so the text is code and not a command. */
  pastedDot?: boolean
}

export interface Menu {
  items: readonly string[]
  /** Where the text that an item replaces starts. It ends at the cursor. */
  start: number
  selected?: number
}

/** A walk through history with Up and Down. */
export interface Recall {
  /** What was typed before the walk began. */
  draft: Draft
  /** The entries that start with it, newest first. */
  matches: readonly string[]
  index: number
}

export interface Search {
  query: string
  /** What was typed before the search began. */
  draft: Draft
  /** The entry of the history that is shown. */
  index: number
  failed: boolean
}

export interface Editor {
  draft: Draft
  /** Oldest first, each entry once. */
  history: readonly string[]
  undo: readonly Draft[]
  /** What Ctrl-Y puts back. */
  killed: string
  /** What the previous key did, when the next may continue it. */
  last?: 'type' | 'kill' | 'ctrl+x' | { column: number }
  menu?: Menu
  recall?: Recall
  search?: Search
}

export type Request = 'submit' | 'complete' | 'leave' | 'clear-screen' | 'open-editor'

export interface Step {
  editor: Editor
  request?: Request
}

const MAX_UNDO = 200

export function createEditor(history: readonly string[] = []): Editor {
  return { draft: lineOf(''), history: [...new Set(history.toReversed())].reverse(), undo: [], killed: '' }
}

/** An empty editor that remembers what `editor` held. */
export function afterSubmit({ draft, history, killed }: Editor): Editor {
  const entry = draft.text.trimEnd()
  return { ...createEditor(entry ? [...history, entry] : history), killed }
}

const firstCharacter = (text: string): string => text.trimStart().charAt(0)

/** Changes the text as one step of undo. A run of typed characters is one step too. */
export function edit(editor: Editor, line: Line, kind?: 'type' | 'kill' | 'paste'): Editor {
  const { draft, undo } = editor
  const hadDot = firstCharacter(draft.text) === '.'
  const pastedDot = firstCharacter(line.text) === '.' && (hadDot ? draft.pastedDot : kind === 'paste')
  const sameStep = line.text === draft.text || (kind === 'type' && editor.last === 'type')
  return {
    ...editor,
    draft: { text: line.text, cursor: line.cursor, pastedDot },
    undo: sameStep ? undo : [...undo.slice(1 - MAX_UNDO), draft],
    last: kind === 'paste' ? undefined : kind,
    menu: undefined,
    recall: undefined,
  }
}

export function moveTo(editor: Editor, cursor: number): Editor {
  return { ...editor, draft: { ...editor.draft, cursor }, last: undefined, menu: undefined }
}
