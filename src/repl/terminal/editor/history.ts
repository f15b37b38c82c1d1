// Finding earlier inputs: Up and Down, Ctrl-R, and the suggestion after the cursor.
import type { Key } from '../keys.ts'
import { graphemes } from '../text.ts'
import { lineOf } from './line.ts'
import { edit, type Editor, type Search } from './state.ts'

/** Steps to an older (1) or newer (-1) entry among those that start with what was typed. */
export function recall(editor: Editor, step: 1 | -1): Editor {
  const { draft, matches, index } = editor.recall ?? {
    draft: editor.draft,
    matches: editor.history.filter((entry) => extendsText(entry, editor.draft.text)).reverse(),
    index: -1,
  }
  const next = index + step
  if (next < -1 || next >= matches.length) return editor
  const entry = matches[next]
  const moved = { ...editor, last: undefined, menu: undefined }
  if (entry === undefined) return { ...moved, draft, recall: undefined }
  return { ...moved, draft: lineOf(entry), recall: { draft, matches, index: next } }
}

const extendsText = (entry: string, text: string): boolean => entry.length > text.length && entry.startsWith(text)

/** The rest of the line in the newest entry that starts with what is typed. */
export function suggestion({ draft, history, menu, search, recall }: Editor): string {
  if (menu || search || recall || draft.text === '' || draft.cursor < draft.text.length) return ''
  const entry = history.findLast((entry) => entry.startsWith(draft.text)) ?? ''
  return entry.slice(draft.text.length).split('\n', 1)[0] ?? ''
}

export function startSearch(editor: Editor): Editor {
  const search = { query: '', draft: editor.draft, index: editor.history.length, failed: false }
  return { ...editor, search, menu: undefined, recall: undefined, last: undefined }
}

/** Shows the nearest entry that holds `query`, looking from `from` by `step`. Case counts once the query has a capital. */
function find(editor: Editor, search: Search, query: string, from: number, step: 1 | -1): Editor {
  if (query === '') return startSearch({ ...editor, draft: search.draft })
  const pattern = new RegExp(query.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), /\p{Lu}/u.test(query) ? '' : 'i')
  for (let index = from; index >= 0 && index < editor.history.length; index += step) {
    const text = editor.history[index]!
    const cursor = text.search(pattern)
    if (cursor >= 0) return { ...editor, draft: { text, cursor }, search: { ...search, query, index, failed: false } }
  }
  return { ...editor, search: { ...search, query, failed: true } }
}

/** Handles a key that belongs to the search. */
export function searchKey(editor: Editor, search: Search, key: Key): Editor | undefined {
  const { query, index } = search
  const newest = editor.history.length - 1
  if (key.kind !== 'press') return find(editor, search, query + key.text, Math.min(index, newest), -1)
  switch (key.name) {
    case 'backspace':
      return find(editor, search, graphemes(query).slice(0, -1).join(''), newest, -1)
    case 'ctrl+r':
      return find(editor, search, query, index - 1, -1)
    case 'ctrl+s':
      return find(editor, search, query, index + 1, 1)
    case 'ctrl+g':
    case 'ctrl+c':
      return { ...editor, draft: search.draft, search: undefined }
    default:
      return undefined
  }
}

/** Ends the search and keeps the entry that it found. */
export function acceptSearch(editor: Editor, search: Search): Editor {
  return { ...edit({ ...editor, draft: search.draft }, editor.draft), search: undefined }
}
