import { truncateSync } from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { decodeText } from '../../src/runtime/files/decode.ts'
import { faultOf, openDisk } from './disk.ts'

const SOURCE = '#!/usr/bin/env molt\r\nexport const word = "café 日本語 🦀 \uFFFD"\r\n'
const utf16le = (text: string) => Buffer.from(text, 'utf16le')
const encoders: Record<string, (text: string) => Buffer> = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16LE': utf16le,
  'UTF-16LE with a mark': (text) => utf16le(`\uFEFF${text}`),
  'UTF-16BE': (text) => utf16le(text).swap16(),
  'UTF-16BE with a mark': (text) => utf16le(`\uFEFF${text}`).swap16(),
}

function read(bytes: Uint8Array | string) {
  const disk = openDisk({ 'a.ts': bytes })
  return disk.files.read(disk.at('a.ts'), false)
}

test.each(Object.entries(encoders))('%s is read as written', (_, encode) => {
  expect(read(encode(SOURCE))).toBe(SOURCE)
  const property = fc.property(fc.string({ unit: 'binary', maxLength: 20 }), (text) => {
    expect(decodeText(encode(SOURCE + text), 'a.ts')).toBe(SOURCE + text)
  })
  fc.assert(property, { seed: 1 })
})

test.each(['', 'a', 'const nul = "\0"', 'const nuls = "\0\0\0\0\0"'])('%j is UTF-8', (text) => {
  expect(read(text)).toBe(text)
})

test.each([
  ['Windows-1252', Buffer.from('// ok\nconst a = "caf\xe9"', 'latin1'), /0xE9.*Windows-1252/, 2, 15],
  ['a bad byte after a spelled-out U+FFFD', Buffer.from([0xef, 0xbf, 0xbd, 0x0a, 0xa3]), /0xA3/, 2, 1],
  ['binary data', Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 0x0d]), /binary data/, 1, 1],
  ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), /UTF-32/, 1, 1],
  ['UTF-16 cut short', utf16le('\uFEFFabc').subarray(0, -1), /ends inside a character/, 1, 3],
  ['half of a surrogate pair', utf16le('\uFEFFa\n\ud83e!'), /half of a character/, 2, 1],
])('%s is refused with its cause, place and remedy', (_, bytes, cause, line, column) => {
  const fault = faultOf(() => read(bytes))
  expect(fault).toMatchObject({ file: expect.stringMatching(/a\.ts$/), line, column })
  expect(fault.message).toMatch(cause)
  expect(fault.message).toContain('Save the file as UTF-8')
})

test('a file over 32 MB is refused, and still watched', async () => {
  const disk = openDisk({ 'big.ts': '' })
  truncateSync(disk.at('big.ts'), 32 * 1024 * 1024 + 1)
  expect(faultOf(() => disk.files.read(disk.at('big.ts'), true)).message).toMatch(/big.ts is too large.*limit is 32 MB/)
  await disk.watch()
  disk.write({ 'big.ts': 'small' })
  expect(await disk.next()).toEqual({ 'big.ts': 'small' })
})

test('what is not a file says so', () => {
  const { files, at } = openDisk({ 'folder/a.ts': '' })
  expect(faultOf(() => files.read(at('none.ts'), false)).message).toMatch(/none.ts: it does not exist/)
  expect(faultOf(() => files.read(at('folder'), false)).message).toMatch(/folder: it is a folder/)
  expect(faultOf(() => files.list(at('none'))).message).toMatch(/none: there is no such folder/)
})
