// What each key does to the editor.
import type { Key } from '../keys.ts'
import * as editing from './editing.ts'
import { acceptSearch, recall, searchKey, startSearch, suggestion } from './history.ts'
import * as line from './line.ts'
import { narrow, select } from './menu.ts'
import { type Draft, edit, type Editor, type Menu, moveTo, type Request, type Step } from './state.ts'

export interface Context {
  /** Whether Enter submits this text. */
  isComplete(draft: Draft): boolean
  /** Whether suggestions are shown, and so can be accepted. */
  suggests: boolean
}

type Binding = (editor: Editor, context: Context) => Editor | Request

const move =
  (motion: line.Motion): Binding =>
  (editor) =>
    moveTo(editor, motion(editor.draft))

const kill =
  (motion: line.Motion): Binding =>
  (editor) =>
    editing.kill(editor, motion)

/** At the end of the text, moving forward takes in the suggestion. */
const forward =
  (motion: line.Motion): Binding =>
  (editor, { suggests }) => {
    const text = editor.draft.text + (suggests ? suggestion(editor) : '')
    const cursor = motion({ text, cursor: editor.draft.cursor })
    return cursor > editor.draft.text.length ? edit(editor, line.lineOf(text.slice(0, cursor))) : moveTo(editor, cursor)
  }

/** Moves between lines, keeping the column across short ones, and past the first or last line into history. */
const vertical =
  (direction: -1 | 1): Binding =>
  (editor) => {
    const column = typeof editor.last === 'object' ? editor.last.column : line.columnOf(editor.draft)
    const cursor = line.vertical(editor.draft, direction, column)
    if (cursor === undefined) return recall(editor, direction < 0 ? 1 : -1)
    return { ...moveTo(editor, cursor), last: { column } }
  }

const tab: Binding = (editor) =>
  editing.inIndentation(editor) && editor.draft.text !== '' ? editing.indent(editor) : 'complete'

/** Each row holds the names of some keys, and what they do. */
const TABLE: [string, Binding][] = [
  ['enter', (editor, { isComplete }) => (isComplete(editor.draft) ? 'submit' : editing.newLine(editor))],
  ['alt+enter shift+enter ctrl+o', editing.newLine],
  ['tab', tab],
  ['shift+tab', editing.outdent],
  ['left ctrl+b', move(line.left)],
  ['right ctrl+f', forward(line.right)],
  ['alt+b alt+left ctrl+left', move(line.wordLeft)],
  ['alt+f alt+right ctrl+right', forward(line.wordRight)],
  ['home ctrl+a', move(line.lineStart)],
  ['end ctrl+e', forward(line.lineEnd)],
  ['ctrl+home alt+<', move(() => 0)],
  ['ctrl+end alt+>', move(({ text }) => text.length)],
  ['up ctrl+p', vertical(-1)],
  ['down ctrl+n', vertical(1)],
  ['pageup alt+p', (editor) => recall(editor, 1)],
  ['pagedown alt+n', (editor) => recall(editor, -1)],
  ['ctrl+r', startSearch],
  ['backspace shift+backspace', editing.backspace],
  ['delete', editing.deleteForward],
  ['ctrl+d', (editor) => (editor.draft.text === '' ? 'leave' : editing.deleteForward(editor))],
  ['ctrl+k', kill((draft) => Math.max(line.lineEnd(draft), line.right(draft)))],
  ['ctrl+u', kill((draft) => Math.min(line.lineStart(draft), line.left(draft)))],
  ['ctrl+w', kill(line.spaceLeft)],
  ['alt+backspace ctrl+backspace', kill(line.wordLeft)],
  ['alt+d alt+delete ctrl+delete', kill(line.wordRight)],
  ['ctrl+y', editing.yank],
  ['ctrl+t', editing.transpose],
  ['ctrl+_', editing.undo],
  ['ctrl+c', (editor) => edit(editor, line.lineOf(''))],
  ['ctrl+l', () => 'clear-screen'],
  ['ctrl+x', (editor) => ({ ...editor, last: 'ctrl+x' })],
]

export const BINDINGS = new Map(TABLE.flatMap(([names, binding]) => names.split(' ').map((name) => [name, binding])))

function menuKey(editor: Editor, menu: Menu, name: string): Editor | undefined {
  if (['tab', 'down', 'ctrl+n'].includes(name)) return select(editor, menu, 1)
  if (['shift+tab', 'up', 'ctrl+p'].includes(name)) return select(editor, menu, -1)
  const closes = name === 'escape' || name === 'ctrl+g' || (name === 'enter' && menu.selected !== undefined)
  return closes ? { ...editor, menu: undefined } : undefined
}

export function applyKey(editor: Editor, key: Key, context: Context): Step {
  const { search, menu } = editor
  if (search) {
    const searching = searchKey(editor, search, key)
    return searching ? { editor: searching } : applyKey(acceptSearch(editor, search), key, context)
  }
  if (key.kind === 'paste') return { editor: edit(editor, line.insert(editor.draft, key.text), 'paste') }
  if (key.kind === 'text') {
    const typed = editing.typeText(editor, key.text)
    return { editor: menu ? narrow(typed, menu) : typed }
  }
  if (editor.last === 'ctrl+x' && key.name === 'ctrl+e') {
    return { editor: { ...editor, last: undefined }, request: 'open-editor' }
  }
  const result = (menu && menuKey(editor, menu, key.name)) ?? BINDINGS.get(key.name)?.(editor, context) ?? editor
  return typeof result === 'string' ? { editor, request: result } : { editor: result }
}
