import { expect, test } from 'vitest'
import { wrapProse } from '../../src/repl/terminal/prose.ts'

test.each([
  ['what fits is unchanged', 'a  b\n\n  c', 'a  b\n\n  c'],
  ['a line breaks between words, and hangs below its indentation', '  one two three', '  one two\n    three'],
  ['colours take no room', '\x1b[31mabcd\x1b[39m efghi', '\x1b[31mabcd\x1b[39m efghi'],
  ['wide characters take two columns', '日本語 日本', '日本語\n  日本'],
  ['a long word stays whole', 'in a/very/long/path.ts now', 'in\n  a/very/long/path.ts\n  now'],
])('%s', (_, text, wrapped) => {
  expect(wrapProse(text, 10)).toBe(wrapped)
})
