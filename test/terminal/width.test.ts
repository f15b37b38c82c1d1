import original from 'string-width'
import { expect, test } from 'vitest'
import stringWidth, { NARROW } from '../../src/repl/terminal/width.ts'

test('the quick measure agrees with string-width', () => {
  const narrow = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code)).filter((c) => NARROW.test(c))
  expect(narrow).toContain('é')
  const texts = [
    ...narrow,
    narrow.join(''),
    '\x1b[31m✗ a\x1b[39m',
    '\x1b[32m日本 👨‍👩‍👧\x1b[39m',
    'e\u0301',
    '#\ufe0f\u20e3',
  ]
  expect(texts.filter((text) => stringWidth(text) !== original(text))).toEqual([])
})
