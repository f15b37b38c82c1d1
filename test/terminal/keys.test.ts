import fc from 'fast-check'
import { expect, test } from 'vitest'
import { decodeKeys } from '../../src/repl/terminal/keys.ts'
import { paste } from './emulator.ts'

const SEQUENCES = {
  '\r': 'enter',
  '\n': 'enter',
  '\t': 'tab',
  '\x7f': 'backspace',
  '\x01': 'ctrl+a',
  '\x1f': 'ctrl+_',
  '\x1bb': 'alt+b',
  '\x1b\r': 'alt+enter',
  '\x1b\x7f': 'alt+backspace',
  '\x1b[A': 'up',
  '\x1bOA': 'up',
  '\x1b[1~': 'home',
  '\x1b[3~': 'delete',
  '\x1b[Z': 'shift+tab',
  '\x1b[1;5C': 'ctrl+right',
  '\x1b[1;3D': 'alt+left',
  '\x1b\x1b[D': 'alt+left',
  '\x1b[13;2u': 'shift+enter',
  '\x1b[27;2;13~': 'shift+enter',
}

test.each(Object.entries(SEQUENCES))('%j is %s', (sequence, name) => {
  expect(decodeKeys(sequence)).toEqual({ keys: [{ kind: 'press', name }], rest: '' })
})

test('function keys and reports from the terminal type nothing', () => {
  expect(decodeKeys('\x1b[15~\x1bOP\x1b[I\x1b[12;40R\x1b[?1;2c')).toEqual({ keys: [], rest: '' })
})

test('an escape is a key only when nothing follows it', () => {
  expect(decodeKeys('\x1b')).toEqual({ keys: [], rest: '\x1b' })
  expect(decodeKeys('\x1b', true).keys).toEqual([{ kind: 'press', name: 'escape' }])
})

test('a paste is one key, whatever it holds', () => {
  expect(decodeKeys(paste('a\tb\r\nc\r\x03\x1b[A')).keys).toEqual([{ kind: 'paste', text: 'a\tb\nc\n\x03\x1b[A' }])
})

test('a paste whose end never comes is kept', () => {
  expect(decodeKeys('\x1b[200~abc', true).keys).toEqual([{ kind: 'paste', text: 'abc' }])
})

test('the keys are the same wherever the stream is cut', () => {
  const piece = fc.constantFrom(...Object.keys(SEQUENCES).filter((each) => each !== '\n'), paste('a\r\x1b[Ab'))
  const property = fc.property(fc.array(piece, { minLength: 1 }), fc.nat(), (pieces, cut) => {
    const input = pieces.join('')
    const first = decodeKeys(input.slice(0, cut % input.length))
    const second = decodeKeys(first.rest + input.slice(cut % input.length))
    expect([...first.keys, ...second.keys]).toEqual(pieces.flatMap((each) => decodeKeys(each).keys))
  })
  fc.assert(property, { seed: 1, numRuns: 500 })
})
