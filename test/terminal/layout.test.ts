import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createEditor } from '../../src/repl/terminal/editor/state.ts'
import { layOutInput } from '../../src/repl/terminal/layout.ts'
import { createPaint } from '../../src/repl/terminal/style.ts'
import { highlight } from '../../src/repl/terminal/syntax.ts'
import { graphemes, widthOf } from '../../src/repl/terminal/text.ts'

function layOut(text: string, cursor: number, columns: number, height = 10) {
  const editor = { ...createEditor(), draft: { text, cursor } }
  return layOutInput(editor, '> ', { columns, height }, createPaint(false), false)
}

const tones = (code: string, cursor?: number) =>
  highlight(code, cursor).flatMap(({ text, tone }) => (tone ? `${tone} ${text}` : []))

test.each([
  ['const n: number = f(1) // why', ['keyword const', 'type number', 'call f', 'literal 1', 'faint // why']],
  ['a / b / c; /d/', ['regexp /d/']],
  ['`a${null}b', ['string `a${', 'literal null', 'string }b']],
  ['map.delete(type)', ['call delete']],
  ['type Id = "open', ['keyword type', 'type Id', 'string "open']],
])('%s is highlighted', (code, expected) => {
  expect(tones(code)).toEqual(expected)
})

test('the partner of the bracket at the cursor is marked', () => {
  expect(highlight('([")"])', 7).findIndex(({ tone }) => tone === 'match')).toBe(0)
  expect(tones('(a  )', 3)).toEqual([])
})

test.each([
  ['日本語', 6],
  ['👨‍👩‍👧', 2],
  ['e\u0301', 1],
  ['🇯🇵', 2],
])('%s takes %i columns', (text, width) => {
  expect(layOut(text, text.length, 80).cursor).toEqual({ row: 0, column: 2 + width })
})

test('a wide character that does not fit starts the next row', () => {
  expect(layOut('abcd日本', 4, 7)).toMatchObject({ rows: ['> abcd', '  日本'], cursor: { row: 1, column: 2 } })
})

test('control characters are spelled out', () => {
  expect(layOut('a\x1b[2J\u202e', 0, 80).rows).toEqual(['> a\\x1b[2J\\u202e'])
})

test('an input taller than the screen shows the part with the cursor', () => {
  const text = Array.from({ length: 100 }, (_, line) => line).join('\n')
  expect(layOut(text, text.length, 80, 3)).toMatchObject({ rows: ['| 97', '| 98', '| 99'], line: 99, clipped: true })
  expect(layOut(text, 0, 80, 3).rows).toEqual(['> 0', '| 1', '| 2'])
})

test('graphemes are whole in long text too', () => {
  expect(graphemes('a👨‍👩‍👧'.repeat(500))).toEqual(Array.from({ length: 500 }, () => ['a', '👨‍👩‍👧']).flat())
})

test('rows and the cursor always fit the screen', () => {
  const parts = fc.array(fc.constantFrom('a', '(', '"', '\n', '\t', '\x07', '日', '👨‍👩‍👧'), { maxLength: 80, size: 'max' })
  const size = [fc.integer({ min: 8, max: 30 }), fc.integer({ min: 1, max: 6 })] as const
  const property = fc.property(parts, fc.nat(80), ...size, (text, before, columns, height) => {
    const { rows, cursor } = layOut(text.join(''), text.slice(0, before).join('').length, columns, height)
    expect(rows.length).toBeLessThanOrEqual(height)
    expect(Math.max(cursor.column + 1, ...rows.map(widthOf))).toBeLessThanOrEqual(columns)
    expect(rows[cursor.row]).toBeDefined()
  })
  fc.assert(property, { seed: 1, numRuns: 300 })
})
