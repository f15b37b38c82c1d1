import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Screen } from '../../src/repl/terminal/screen.ts'
import { Emulator } from './emulator.ts'

const FRAME = { rows: ['> first', '| second', 'status'], cursor: { row: 1, column: 4 } }

/** Prints each piece with a frame drawn after it. */
async function screenAfter(pieces: string[], columns = 10) {
  const emulator = new Emulator(columns, 6)
  const screen = new Screen({ columns, rows: 6, write: (text) => emulator.write(text) })
  screen.draw(FRAME)
  for (const piece of pieces) {
    screen.scrollback.print(piece)
    screen.draw(FRAME)
  }
  await emulator.settled()
  return emulator
}

test.each([
  ['lines', ['a\n', 'b\nc\n'], ['a', 'b', 'c']],
  ['a line in pieces', ['a', 'b', 'c\nd'], ['abc', 'd']],
  ['a progress bar', ['10%', '\r55%', '\r100%\n'], ['100%']],
  ['a line that fills the row', ['0123456789', 'a'], ['0123456789', 'a']],
  ['wide characters', ['日本', '語\t', '!'], ['日本語  !']],
  ['a colour cut in two', ['a\x1b[3', '1mb\x1b[0m\n'], ['ab']],
])('%s: output goes above the frame, which stays whole', async (_, pieces, expected) => {
  const { rows, cursor } = await screenAfter(pieces)
  expect(rows).toEqual([...expected, ...FRAME.rows])
  expect(cursor).toEqual({ row: expected.length + 1, column: 4 })
})

test('a colour that a program leaves on reaches its next output, and not the prompt', async () => {
  const emulator = await screenAfter(['\x1b[31ma\n', 'b\n'])
  expect([1, 2].map((row) => emulator.cell(row, 0).getFgColor())).toEqual([1, -1])
})

test('output reads as it would with no prompt under it', async () => {
  const piece = fc.string({ unit: fc.constantFrom('a', 'bcd', '日', '\n', '\r', '\x1b[32m'), minLength: 1 })
  const property = fc.asyncProperty(fc.array(piece), async (pieces) => {
    const plain = new Emulator(10, 6)
    plain.write(`${pieces.join('')}.\n`)
    const [{ rows }] = await Promise.all([screenAfter([...pieces, '.\n']), plain.settled()])
    expect(rows).toEqual([...plain.rows, ...FRAME.rows])
  })
  await fc.assert(property, { seed: 1, numRuns: 200 })
})
