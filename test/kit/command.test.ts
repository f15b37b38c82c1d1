import fc from 'fast-check'
import { expect, test } from 'vitest'
import { completions } from '../../src/kit/commands/parse.ts'
import { readPattern } from '../../src/kit/commands/pattern.ts'
import { command } from '../../src/kit/index.ts'

const close = command('desk close {ticket} {memo:Verified and Closing}', ({ ticket, memo }) => `#${ticket} ${memo}`)

test.each([
  ['desk close 7', 'Verified and Closing'],
  ['  Desk  CLOSE 7 done ', 'done'],
  ['@bot desk close 7 done', 'done'],
  ['<@U024BE7LH>: desk close 7 @ada', '@ada'],
  ['desk close --memo done -ticket 7', 'done'],
  ['desk close -ticket 7 done', 'done'],
  ['desk close 7 --memo="all done"', 'all done'],
  ['desk close 7 —Memo done', 'done'],
  ['desk close 7 “It’s back.”', 'It’s back.'],
  ['desk close 7 ‘it’s back’', 'it’s back'],
  ['desk close 7 „geht wieder“', 'geht wieder'],
  ['desk close 7 «ça marche»', 'ça marche'],
  ["desk close 7 it's", "it's"],
  ['desk close 7 "say \\"hi\\" twice"', 'say "hi" twice'],
  ['desk close 7 "C:\\logs\\"', 'C:\\logs\\'],
  ['desk close 7 "two\nlines"', 'two\nlines'],
  ['desk close 7 ""', ''],
  ['desk close 7 -5', '-5'],
  ['desk close 7 "--memo"', '--memo'],
  ['desk close 7 ${process.exit(1)}', '${process.exit(1)}'],
])('%s', (text, memo) => {
  expect(close.parse(text)).toEqual({ ticket: '7', memo, success: true, errors: {} })
})

test.each([
  ['desk close', { ticket: 'ticket is required' }],
  ['desk open 7', { _: 'the text does not start with "desk close"' }],
  ['', { _: 'the text does not start with "desk close"' }],
  ['desk close 7 all done', { _: '"done" is left over (put quotes around a value that has spaces)' }],
  ['desk close 7 "all done', { memo: 'memo has no closing quote' }],
  ['desk close 7 --memo', { memo: '--memo needs a value' }],
  ['desk close -ticket 7 -ticket 8', { ticket: 'ticket is given twice' }],
  ['desk close --owner ada', { owner: 'there is no parameter named owner', ticket: 'ticket is required' }],
])('%j is refused', (text, errors) => {
  const parsed = close.parse(text)
  expect([parsed.success, parsed.errors]).toEqual([false, errors])
})

test('run calls the handler, or throws the errors with the usage', () => {
  expect(close.run('desk close 7 done')).toBe('#7 done')
  expect(() => close.run('desk close')).toThrow(new SyntaxError(`ticket is required. Usage: ${close.pattern}`))
})

test('a fixed word may stand between parameters, and a default may hold a colon', () => {
  const move = command('move {ticket} to {queue} {at:09:00}', (values) => values)
  expect(move.run('move 7 to billing')).toEqual({ ticket: '7', queue: 'billing', at: '09:00' })
  expect(move.run('move --queue billing --ticket 7')).toMatchObject({ ticket: '7', queue: 'billing' })
  expect(move.parse('move 7 billing').errors).toEqual({ _: 'expected "to" before "billing"' })
})

test.each([
  ['{ticket}', 'it must start with a word'],
  ['.desk close', 'without a dot'],
  ['desk {ticket', 'at "{ticket"'],
  ['desk {}', "a parameter's name is a letter"],
  ['desk {a} {A}', 'it has {A} twice'],
  ['desk {success}', 'parse() uses the name success itself'],
])('the pattern %s is refused', (pattern, message) => {
  expect(() => command(pattern, () => {})).toThrow(message)
})

test.each([
  ['desk ', ['close']],
  ['desk cl', ['close']],
  ['desk close ', ['--ticket', '--memo']],
  ['desk close -m', ['-memo']],
  ['desk close --ticket 7 --', ['--memo']],
  ['desk close --ticket ', []],
  ['desk close 7 "all ', []],
  ['shop ', []],
])('completing %j', (text, words) => {
  expect(completions(readPattern(close.pattern), text)).toEqual(words)
})

test('any text parses to values or to errors, and quoted text comes back as it was', () => {
  const piece = fc.constantFrom(' ', '"', '“', '”', "'", '\\', '-', '--memo', '=', '@', 'a', '\n')
  fc.assert(
    fc.property(fc.string({ unit: piece }), (text) => {
      const { success, errors, ticket } = close.parse(`desk close ${text}`)
      expect(success ? typeof ticket === 'string' : Object.keys(errors).length > 0).toBe(true)
      expect(close.parse(`desk close 7 «${text}»`).memo).toBe(text)
    }),
    { seed: 7, numRuns: 300 },
  )
})
