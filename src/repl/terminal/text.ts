// Text as a terminal shows it: graphemes, and the columns that they take.
import stringWidth from './width.ts'

/** Before Node 22, segmenting takes time quadratic in the length of the text, so long texts go in windows. */
const WINDOW = 256
const TAB = '  '

let segmenter: Intl.Segmenter | undefined

const isAscii = (text: string): boolean => !/\P{ASCII}/u.test(text)

export function graphemes(text: string): string[] {
  if (isAscii(text)) return text.split('')
  segmenter ??= new Intl.Segmenter()
  const result: string[] = []
  for (let start = 0; start < text.length;) {
    const end = start + WINDOW + ((text.codePointAt(start + WINDOW - 1) ?? 0) > 0xffff ? 1 : 0)
    const found = Array.from(segmenter.segment(text.slice(start, end)), ({ segment }) => segment)
    // The window's edge may have cut the last one.
    if (end < text.length && found.length > 1) found.pop()
    for (const grapheme of found) {
      result.push(grapheme)
      start += grapheme.length
    }
  }
  return result
}

/** Spells out the characters that would move the cursor, or command the terminal. */
export function visible(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    if (character === '\t') return TAB
    const code = character.charCodeAt(0)
    return code > 0xff ? `\\u${code.toString(16)}` : `\\x${code.toString(16).padStart(2, '0')}`
  })
}

/** The columns that `visible(text)` takes. */
export const widthOf = (text: string): number => stringWidth(visible(text))

/** The longest start of `text` that fits in `columns`. */
export function fit(text: string, columns: number): string {
  let kept = ''
  for (const grapheme of graphemes(text)) {
    columns -= widthOf(grapheme)
    if (columns < 0) break
    kept += grapheme
  }
  return kept
}

export function commonPrefix(texts: readonly string[]): string {
  const parts = graphemes(texts[0] ?? '')
  while (!texts.every((text) => text.startsWith(parts.join('')))) parts.pop()
  return parts.join('')
}
