// Splits what a person typed into words, quoted texts and flags. None of it is ever evaluated.

export interface Token {
  kind: 'word' | 'quoted' | 'flag'
  /** A flag's name has no dashes. */
  text: string
  unclosed?: boolean
}

/** Any mark of a family closes any other, since keyboards and chat clients mix them. */
const QUOTE_FAMILIES = ['"“”„‟', "'‘’‚‛", '«»']
/** Autocorrection turns `--` into a dash. */
const FLAG = /(?:--?|[–—])(\p{L}[\p{L}\p{N}_-]*)(?:(=)|(?=\s|$))/uy
const MENTION = /^\s*(?:@\S+|<@[^>]*>[:,]?)(?=\s|$)/
const WORD = /\S*/y
const SPACE = /\s*/y

export function tokenize(line: string): Token[] {
  const text = line.replace(MENTION, '')
  const tokens: Token[] = []
  let at = 0

  function take(expression: RegExp): RegExpExecArray | null {
    expression.lastIndex = at
    const found = expression.exec(text)
    if (found) at = expression.lastIndex
    return found
  }

  /** A mark opens only at the start of a value and closes only at its end, so apostrophes need no care. */
  function value(): Token {
    const marks = at < text.length && QUOTE_FAMILIES.find((family) => family.includes(text.charAt(at)))
    if (!marks) return { kind: 'word', text: take(WORD)![0] }
    let content = ''
    for (at++; at < text.length; at++) {
      const [character, next] = [text.charAt(at), text.charAt(at + 1)]
      const isEscape = character === '\\' && marks.includes(next) && at + 2 < text.length
      if (marks.includes(character) && next.trim() === '') {
        at++
        return { kind: 'quoted', text: content }
      }
      content += isEscape ? text.charAt(++at) : character
    }
    return { kind: 'quoted', text: content, unclosed: true }
  }

  for (take(SPACE); at < text.length; take(SPACE)) {
    const flag = take(FLAG)
    if (flag) tokens.push({ kind: 'flag', text: flag[1]! })
    if (!flag || flag[2]) tokens.push(value())
  }
  return tokens
}
