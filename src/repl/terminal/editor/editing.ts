// The operations that change text.
import { INDENT, indentAfter, isCloser } from '../syntax.ts'
import { insert, lead, left, lineEnd, lineStart, type Motion, replace, right } from './line.ts'
import { edit, type Editor } from './state.ts'

export const inIndentation = ({ draft }: Editor): boolean => lead(draft).trim() === ''

export function typeText(editor: Editor, text: string): Editor {
  const { draft } = editor
  const start = lineStart(draft)
  if (start > 0 && inIndentation(editor)) {
    // A terminal without bracketed paste sends a line as a burst, which brings its own indentation.
    if (text.startsWith(' ') && text.trim()) return edit(editor, replace(draft, start, draft.cursor, text), 'type')
    const indent = isCloser(text.charAt(0)) ? indentAfter(draft.text.slice(0, start), true) : undefined
    if (indent !== undefined) return edit(editor, replace(draft, start, draft.cursor, indent + text), 'type')
  }
  return edit(editor, insert(draft, text), 'type')
}

export function newLine(editor: Editor): Editor {
  const { draft } = editor
  const before = draft.text.slice(0, draft.cursor)
  const indent = indentAfter(before, false)
  if (indent === undefined) return edit(editor, insert(draft, '\n'))

  const end = lineEnd(draft)
  const carried = draft.text.slice(draft.cursor, end).trimStart()
  const start = draft.cursor - lead(draft).length + lead(draft).trimEnd().length
  const line = replace(draft, start, end - carried.length, `\n${indent}`)
  if (!isCloser(carried.charAt(0))) return edit(editor, line)
  // The closing bracket moves on to a line of its own.
  return edit(editor, { ...insert(line, `\n${indentAfter(before, true)}`), cursor: line.cursor })
}

export const indent = (editor: Editor): Editor => edit(editor, insert(editor.draft, INDENT))

export function outdent(editor: Editor): Editor {
  const { draft } = editor
  const start = lineStart(draft)
  if (!draft.text.startsWith(INDENT, start)) return editor
  const { text } = replace(draft, start, start + INDENT.length, '')
  return edit(editor, { text, cursor: Math.max(start, draft.cursor - INDENT.length) })
}

export function backspace(editor: Editor): Editor {
  const { draft } = editor
  const wholeIndent = lineStart(draft) > 0 && inIndentation(editor) && lead(draft).endsWith(INDENT)
  return edit(editor, replace(draft, wholeIndent ? draft.cursor - INDENT.length : left(draft), draft.cursor, ''))
}

export function deleteForward(editor: Editor): Editor {
  return edit(editor, replace(editor.draft, editor.draft.cursor, right(editor.draft), ''))
}

/** Cuts from the cursor to where `motion` ends. Cuts in a row are yanked back as one. */
export function kill(editor: Editor, motion: Motion): Editor {
  const { draft } = editor
  const target = motion(draft)
  const [start, end] = [Math.min(draft.cursor, target), Math.max(draft.cursor, target)]
  if (start === end) return editor
  const cut = draft.text.slice(start, end)
  const earlier = editor.last === 'kill' ? editor.killed : ''
  const killed = target < draft.cursor ? cut + earlier : earlier + cut
  return { ...edit(editor, replace(draft, start, end, ''), 'kill'), killed }
}

export const yank = (editor: Editor): Editor => edit(editor, insert(editor.draft, editor.killed))

/** Swaps the graphemes around the cursor, or the last two at the end of a line. */
export function transpose(editor: Editor): Editor {
  const { text, cursor } = editor.draft
  const middle = cursor === lineEnd(editor.draft) ? left(editor.draft) : cursor
  if (middle <= lineStart(editor.draft)) return editor
  const [start, end] = [left({ text, cursor: middle }), right({ text, cursor: middle })]
  return edit(editor, replace(editor.draft, start, end, text.slice(middle, end) + text.slice(start, middle)))
}

export function undo(editor: Editor): Editor {
  const draft = editor.undo.at(-1)
  if (!draft) return editor
  return { ...edit(editor, draft), draft, undo: editor.undo.slice(0, -1) }
}
