// Stands in for `string-width`, in Ink too. Its tables of emoji take longer to load than the rest of the prompt does.
import { createRequire } from 'node:module'
import { stripVTControlCharacters } from 'node:util'
import type * as StringWidth from 'string-width'

/** Characters of one column: ASCII, Latin letters, and the prompt's own signs. */
export const NARROW = /^[ -~·À-ž–…›✗⠀-⣿]*$/

let measure: typeof StringWidth.default | undefined

export default function stringWidth(text: string): number {
  const plain = text.includes('\x1b') ? stripVTControlCharacters(text) : text
  if (NARROW.test(plain)) return plain.length
  measure ??= (createRequire(import.meta.url)('string-width') as typeof StringWidth).default
  return measure(text)
}
