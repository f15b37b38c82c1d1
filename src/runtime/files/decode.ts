import { isUtf8 } from 'node:buffer'
import { Fault } from '../fault.ts'

type Utf16 = 'utf-16le' | 'utf-16be'

const BYTE_ORDER_MARK = '\uFEFF'
const REPLACEMENT = '\uFFFD'
const REMEDY = 'Save the file as UTF-8.'

/** The text of a UTF-8 or UTF-16 file, without its byte-order mark. Other encodings are refused, never guessed. */
export function decodeText(bytes: Uint8Array, path: string): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)
  if (isUtf32(buffer)) throw invalidText(path, '', 'is encoded as UTF-32')
  const utf16 = detectUtf16(buffer)
  const text = utf16 ? decodeUtf16(buffer, utf16, path) : decodeUtf8(buffer, path)
  return text.startsWith(BYTE_ORDER_MARK) ? text.slice(1) : text
}

function isUtf32(bytes: Buffer): boolean {
  if (bytes.length < 4) return false
  const opensText = (point: number): boolean => point === 0xfeff || (point > 0 && point < 0x80)
  return opensText(bytes.readUInt32LE(0)) || opensText(bytes.readUInt32BE(0))
}

/** Without a mark, UTF-16 shows by the zero half of each ASCII character, always on the same side. */
function detectUtf16(bytes: Buffer): Utf16 | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  if (!bytes.includes(0)) return undefined
  let even = 0
  let odd = 0
  for (let index = 0; index < bytes.length; index += 2) {
    if (bytes[index] === 0) even++
    if (bytes[index + 1] === 0) odd++
  }
  // One stray NUL in a string literal is valid UTF-8 source.
  const enough = Math.max(bytes.length / 10, bytes.length > 2 ? 2 : 1)
  if (odd >= enough && odd > even * 4) return 'utf-16le'
  if (even >= enough && even > odd * 4) return 'utf-16be'
  return undefined
}

function decodeUtf16(bytes: Buffer, encoding: Utf16, path: string): string {
  const units = bytes.subarray(0, bytes.length - (bytes.length % 2))
  const text = (encoding === 'utf-16be' ? Buffer.from(units).swap16() : units).toString('utf16le')
  const broken = text.search(/\p{Surrogate}/u)
  if (broken >= 0) throw invalidText(path, text.slice(0, broken), 'is not valid UTF-16: half of a character is missing')
  if (units.length < bytes.length) throw invalidText(path, text, 'is not valid UTF-16: it ends inside a character')
  return text
}

function decodeUtf8(bytes: Buffer, path: string): string {
  const text = bytes.toString('utf8')
  if (isUtf8(bytes)) return text
  const { index, offset } = firstInvalidByte(bytes, text)
  const byte = bytes.toString('hex', offset, offset + 1).toUpperCase()
  const cause = bytes.includes(0) ? 'binary data' : 'a legacy encoding such as Windows-1252'
  throw invalidText(path, text.slice(0, index), `is not valid UTF-8: the byte 0x${byte} suggests ${cause}`)
}

/** The first replacement character in `text` that the file does not spell out itself. */
function firstInvalidByte(bytes: Buffer, text: string): { index: number; offset: number } {
  let offset = 0
  for (let from = 0; ;) {
    const index = text.indexOf(REPLACEMENT, from)
    offset += Buffer.byteLength(text.slice(from, index))
    if (bytes.toString('hex', offset, offset + 3) !== 'efbfbd') return { index, offset }
    offset += 3
    from = index + 1
  }
}

function invalidText(file: string, before: string, problem: string): Fault {
  const lines = before.replace(BYTE_ORDER_MARK, '').split('\n')
  const line = lines.length
  return new Fault({
    name: 'SyntaxError',
    code: 'ERR_ENCODING_INVALID_ENCODED_DATA',
    message: `${file} ${problem} (line ${line}). ${REMEDY}`,
    file,
    line,
    column: (lines.at(-1) ?? '').length + 1,
  })
}
