import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { suggestion } from '../../src/repl/terminal/editor/history.ts'
import { applyKey, BINDINGS } from '../../src/repl/terminal/editor/keymap.ts'
import { offer } from '../../src/repl/terminal/editor/menu.ts'
import { afterSubmit, createEditor, type Editor, type Step } from '../../src/repl/terminal/editor/state.ts'
import { decodeKeys } from '../../src/repl/terminal/keys.ts'
import { isCommand } from '../../src/repl/terminal/layout.ts'
import { graphemes } from '../../src/repl/terminal/text.ts'
import { alt, ctrl, KEY, paste } from './emulator.ts'

const { enter, tab, shiftTab, backspace, left, right, up, down } = KEY
const FAMILY = '👨‍👩‍👧'

/** Text is written with ‸ at the cursor. */
function editorAt(text: string, history: string[] = []): Editor {
  return { ...createEditor(history), draft: { text: text.replace('‸', ''), cursor: text.indexOf('‸') } }
}
const shown = ({ draft: { text, cursor } }: Editor) => `${text.slice(0, cursor)}‸${text.slice(cursor)}`

function press(editor: Editor, keys: string, complete = false): Step {
  const context = { isComplete: () => complete, suggests: true }
  return decodeKeys(keys, true).keys.reduce((step, key) => applyKey(step.editor, key, context), { editor })
}
const after = (editor: Editor, keys: string) => shown(press(editor, keys).editor)

test.each([
  ['start of line', 'one\ntw‸o', ctrl('a'), 'one\n‸two'],
  ['end of line', 'o‸ne\ntwo', ctrl('e'), 'one‸\ntwo'],
  ['word left', 'foo.bar_baz(‸', alt('b'), 'foo.‸bar_baz('],
  ['word right', '‸  héllo.world', alt('f'), '  héllo‸.world'],
  ['left over an emoji', `a${FAMILY}‸`, left, `a‸${FAMILY}`],
  ['right over an accent', '‸e\u0301x', right, 'e\u0301‸x'],
  ['left over a line break', 'a\n‸b', left, 'a‸\nb'],
  ['up keeps the column across a short line', 'abcdef\nx\nabcd‸', up + up, 'abcd‸ef\nx\nabcd'],
  ['down counts columns, not characters', 'abcd‸\n日本語', down, 'abcd\n日本‸語'],
  ['backspace takes a whole emoji', `a${FAMILY}‸`, backspace, 'a‸'],
  ['delete takes a whole flag', '‸🇯🇵🇫🇷', KEY.delete, '‸🇫🇷'],
  ['Ctrl-D deletes when there is text', '‸ab', ctrl('d'), '‸b'],
  ['Ctrl-K cuts to the end of the line', 'a‸bc\nd', ctrl('k'), 'a‸\nd'],
  ['Ctrl-K at the end joins lines', 'a‸\nd', ctrl('k'), 'a‸d'],
  ['Ctrl-U cuts to the start of the line', 'a\nbc‸d', ctrl('u'), 'a\n‸d'],
  ['Ctrl-W cuts to a space', 'x = a.b‸', ctrl('w'), 'x = ‸'],
  ['Alt-Backspace cuts a name', 'x = a.b‸', alt(backspace), 'x = a.‸'],
  ['cuts in a row come back as one', 'a b c‸', ctrl('w') + ctrl('w') + ctrl('a') + ctrl('y'), 'b c‸a '],
  ['transpose', 'ab‸c', ctrl('t'), 'acb‸'],
  ['transpose at the end', `a${FAMILY}‸`, ctrl('t'), `${FAMILY}a‸`],
  ['undo brings back a cleared line', 'precious‸', ctrl('c') + ctrl('_'), 'precious‸'],
  ['undo takes back a paste at once', 'a‸', paste('b\nc') + ctrl('_'), 'a‸'],
  ['an open bracket indents', 'if (a) {‸', enter, 'if (a) {\n  ‸'],
  ['two brackets on a line indent once', 'f({‸', enter, 'f({\n  ‸'],
  [
    'a closing bracket outdents',
    '‸',
    `class A {${enter}m() {${enter}1${enter}}${enter}}`,
    'class A {\n  m() {\n    1\n  }\n}‸',
  ],
  ['a break between brackets opens a line', 'f({‸})', alt(enter), 'f({\n  ‸\n})'],
  ['brackets in strings and comments do not count', 'f("{", /[(]/, // {‸', enter, 'f("{", /[(]/, // {\n  ‸'],
  ['nothing is added inside a template', 'f(`a  ‸', enter, 'f(`a  \n‸'],
  ['a line that brings its indentation keeps only that', '{‸', `${enter}    a`, '{\n    a‸'],
  ['Tab indents at the start of a line', '{\n‸', tab, '{\n  ‸'],
  ['Shift-Tab outdents', '{\n    a‸', shiftTab, '{\n  a‸'],
  ['backspace takes one level of indentation', '{\n    ‸', backspace, '{\n  ‸'],
  ['a paste is not indented, completed or run', '‸', paste('{\r\ta\tb\r}\r'), '{\n\ta\tb\n}\n‸'],
])('%s', (_, before, keys, expected) => {
  expect(after(editorAt(before), keys)).toBe(expected)
})

test.each([
  ['1‸', enter, 'submit'],
  ['1‸', alt(enter), undefined],
  ['a.‸', tab, 'complete'],
  ['‸', ctrl('d'), 'leave'],
  ['a‸', ctrl('d'), undefined],
  ['a‸', ctrl('l'), 'clear-screen'],
  ['a‸', ctrl('x') + ctrl('e'), 'open-editor'],
])('at %j, %j asks for %s', (text, keys, request) => {
  expect(press(editorAt(text), keys, true).request).toBe(request)
})

test.each([
  ['.help', true],
  [paste('.exit'), false],
  [`${paste('.exit')} now`, false],
  [`.load ${paste('./a.ts')}`, true],
  [`${paste('.exit')}${ctrl('u')}.help`, true],
  ['.5 + 1', false],
])('%j is a command: %s', (keys, expected) => {
  expect(isCommand(press(createEditor(), keys).editor.draft)).toBe(expected)
})

describe('history', () => {
  const HISTORY = ['count(1)', 'if (a) {\n  Go()\n}', 'other', 'count(2)']
  const empty = editorAt('‸', HISTORY)

  test('Up and Down walk through it, and back to what was typed', () => {
    expect(after(empty, up + up)).toBe('other‸')
    expect(after(empty, up + up + down)).toBe('count(2)‸')
    expect(after(empty, `co${up}${up}`)).toBe('count(1)‸')
    expect(after(empty, `co${up}${down}`)).toBe('co‸')
  })

  test('an entry of several lines comes whole, and Up moves inside it first', () => {
    expect(after(empty, up.repeat(3))).toBe('if (a) {\n  Go()\n}‸')
    expect(after(empty, up.repeat(5))).toBe('i‸f (a) {\n  Go()\n}')
    expect(after(empty, up.repeat(6))).toBe('count(1)‸')
  })

  test('a repeated input is kept once, as the newest', () => {
    expect(afterSubmit(editorAt('a‸', ['a', 'b'])).history).toEqual(['b', 'a'])
  })

  test('Ctrl-R searches backwards, and Ctrl-S forwards', () => {
    expect(after(empty, `${ctrl('r')}unt(`)).toBe('co‸unt(2)')
    expect(after(empty, `${ctrl('r')}unt(${ctrl('r')}`)).toBe('co‸unt(1)')
    expect(after(empty, `${ctrl('r')}unt(${ctrl('r')}${ctrl('s')}`)).toBe('co‸unt(2)')
  })

  test('case counts once the query has a capital', () => {
    expect(after(empty, `${ctrl('r')}go`)).toBe('if (a) {\n  ‸Go()\n}')
    expect(press(empty, `${ctrl('r')}Other`).editor.search?.failed).toBe(true)
  })

  test('Ctrl-G gives up the search, and any other key takes the match', () => {
    expect(after(empty, `x${ctrl('r')}oth${ctrl('g')}`)).toBe('x‸')
    expect(after(empty, `${ctrl('r')}oth${ctrl('e')}!`)).toBe('other!‸')
    expect(press(empty, `${ctrl('r')}oth${enter}`, true).request).toBe('submit')
  })

  test('the newest entry that fits is suggested, and Right takes it', () => {
    expect(suggestion(press(empty, 'co').editor)).toBe('unt(2)')
    expect(after(empty, `co${right}`)).toBe('cou‸')
    expect(after(empty, `co${ctrl('e')}`)).toBe('count(2)‸')
  })
})

describe('completion', () => {
  const offered = offer(editorAt('a.n‸)'), { items: ['nextA', 'nextB', 'nextBig'], start: 2 })

  test('a single item is typed', () => {
    const editor = offer(editorAt('a.n‸)'), { items: ['next'], start: 2 })
    expect([shown(editor), editor.menu]).toEqual(['a.next‸)', undefined])
  })

  test('what the items share is typed, and Tab goes round them', () => {
    expect(shown(offered)).toBe('a.next‸)')
    expect(after(offered, tab + tab)).toBe('a.nextB‸)')
    expect(after(offered, tab.repeat(4))).toBe('a.nextA‸)')
    expect(after(offered, shiftTab)).toBe('a.nextBig‸)')
  })

  test('typing narrows the menu, and closes it when nothing fits', () => {
    expect(press(offered, 'B').editor.menu?.items).toEqual(['nextB', 'nextBig'])
    expect(press(offered, '(').editor.menu).toBeUndefined()
  })

  test('Tab takes the last item that fits, so that Enter runs the line', () => {
    const { editor, request } = press(offered, `Bi${tab}${enter}`, true)
    expect([shown(editor), request]).toEqual(['a.nextBig‸)', 'submit'])
  })

  test('names that start with an underscore come last', () => {
    const { menu } = offer(editorAt('a.‸'), { items: ['Z', '_events', 'on'], start: 2 })
    expect(menu?.items).toEqual(['Z', 'on', '_events'])
  })

  test('Enter takes the selected item without running the line', () => {
    const { editor, request } = press(offered, tab + enter, true)
    expect([shown(editor), editor.menu, request]).toEqual(['a.nextA‸)', undefined, undefined])
  })
})

test('no run of keys puts the cursor outside the text or inside a character', () => {
  const key = fc.oneof(
    fc.constantFrom(...BINDINGS.keys()).map((name) => ({ kind: 'press', name })),
    fc.record({ kind: fc.constantFrom('text', 'paste'), text: fc.constantFrom('a', ' ', '{', '}', '`', '日', FAMILY) }),
  )
  const property = fc.property(fc.array(key, { minLength: 40, maxLength: 80 }), (keys) => {
    let editor = createEditor([`a${FAMILY}\n{`, '日'])
    for (const each of keys) {
      editor = applyKey(editor, each, { isComplete: () => false, suggests: true }).editor
      const { text, cursor } = editor.draft
      expect(cursor >= 0 && cursor <= text.length).toBe(true)
      expect([...graphemes(text.slice(0, cursor)), ...graphemes(text.slice(cursor))]).toEqual(graphemes(text))
    }
  })
  fc.assert(property, { seed: 1, numRuns: 60 })
})
