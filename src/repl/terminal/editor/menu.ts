// The menu of completions.
import type { Completion } from '../../client.ts'
import { commonPrefix } from '../text.ts'
import { replace } from './line.ts'
import { edit, type Editor, type Menu } from './state.ts'

const typedPart = ({ draft }: Editor, start: number): string => draft.text.slice(start, draft.cursor)

/** Names that start with an underscore go last in the menu. */
const isInternal = (item: string): boolean => item.startsWith('_')

function fill(editor: Editor, start: number, text: string): Editor {
  return edit(editor, replace(editor.draft, start, editor.draft.cursor, text), 'type')
}

/** Types what all the items share, and opens the menu if a choice remains. */
export function offer(editor: Editor, { items, start }: Completion): Editor {
  const [first] = items
  if (first === undefined) return editor
  if (items.length === 1) return fill(editor, start, first)
  const shared = commonPrefix(items)
  const filled = shared.length > typedPart(editor, start).length ? fill(editor, start, shared) : editor
  return { ...filled, menu: { items: items.toSorted((a, b) => Number(isInternal(a)) - Number(isInternal(b))), start } }
}

/** Moves the selection, round the ends, and puts the selected item in the text. An only item closes the menu. */
export function select(editor: Editor, menu: Menu, step: 1 | -1): Editor {
  const count = menu.items.length
  if (count === 1) return fill(editor, menu.start, menu.items[0]!)
  const selected = ((menu.selected ?? (step > 0 ? -1 : 0)) + step + count) % count
  return { ...fill(editor, menu.start, menu.items[selected]!), menu: { ...menu, selected } }
}

/** After more has been typed, keeps the menu open on the items that still fit. */
export function narrow(editor: Editor, { items, start }: Menu): Editor {
  const typed = typedPart(editor, start)
  const left = items.filter((item) => item.startsWith(typed))
  return left.some((item) => item !== typed) ? { ...editor, menu: { items: left, start } } : editor
}
