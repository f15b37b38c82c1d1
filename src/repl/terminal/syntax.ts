// What the editor knows of code, all of it from tokens, so that it holds for unfinished input too.
import jsTokens, { type Token } from 'js-tokens'
import type { Tone } from './style.ts'

export interface Span {
  text: string
  tone?: Tone
}

export const INDENT = '  '

/** Longer input is edited as plain text, which keeps each key fast. */
const MAX_TOKENIZED = 100_000

const words = (list: string): Set<string> => new Set(list.split(/\s+/))

const KEYWORDS = words(`await break case catch class const continue debugger default delete do else enum export extends
  finally for function if implements import in instanceof interface let new private protected public return static super
  switch this throw try typeof var void while with yield`)
/** These are ordinary names unless an operand follows. */
const SOFT_KEYWORDS = words(`abstract accessor as async declare from get infer is keyof namespace of override readonly
  satisfies set type using`)
const LITERALS = words('true false null undefined NaN Infinity')
const TYPES = words('any bigint boolean never number object string symbol unknown')
const OPENERS = words('( [ {')
const CLOSERS = words(') ] }')

export const isCloser = (text: string): boolean => CLOSERS.has(text)

const isSpace = ({ type }: Token): boolean => type === 'WhiteSpace' || type === 'LineTerminatorSequence'
const isComment = ({ type }: Token): boolean => type.endsWith('Comment')
const opens = ({ type, value }: Token): boolean => type === 'TemplateHead' || OPENERS.has(value)
const closes = ({ type, value }: Token): boolean => type === 'TemplateTail' || CLOSERS.has(value)

function tokenize(code: string): Token[] {
  return code.length > MAX_TOKENIZED ? [{ type: 'Invalid', value: code }] : Array.from(jsTokens(code))
}

/** The `.name` that starts a dot command, or nothing. */
export function commandName(input: string): string {
  return /^\s*\.[a-z]+/i.exec(input)?.[0] ?? ''
}

/** Splits code into coloured spans. With a cursor, the partner of the bracket beside it is marked. */
export function highlight(code: string, cursor?: number): Span[] {
  const tokens = tokenize(code)
  const partner = cursor === undefined ? undefined : partnerOfBracketAt(tokens, cursor)
  return tokens.map((token, index) => ({
    text: token.value,
    tone: token === partner ? 'match' : toneOf(tokens, index),
  }))
}

function toneOf(tokens: Token[], index: number): Tone | undefined {
  const token = tokens[index]!
  if (isComment(token)) return 'faint'
  if (token.type === 'StringLiteral' || token.type.includes('Template')) return 'string'
  if (token.type === 'NumericLiteral') return 'literal'
  if (token.type === 'RegularExpressionLiteral') return 'regexp'
  if (token.type !== 'IdentifierName') return undefined

  const name = token.value
  const [before, after, afterSpace] = [tokens[index - 1], tokens[index + 1], tokens[index + 2]]
  if (before?.value !== '.' && before?.value !== '?.') {
    if (KEYWORDS.has(name)) return 'keyword'
    if (SOFT_KEYWORDS.has(name) && after && isSpace(after) && startsOperand(afterSpace)) return 'keyword'
    if (LITERALS.has(name)) return 'literal'
    if (TYPES.has(name) || /^\p{Lu}/u.test(name)) return 'type'
  }
  return after?.value === '(' ? 'call' : undefined
}

const startsOperand = (token: Token | undefined): boolean =>
  token !== undefined && (token.type !== 'Punctuator' || opens(token))

function partnerOfBracketAt(tokens: Token[], cursor: number): Token | undefined {
  const open: { token: Token; start: number }[] = []
  let start = 0
  for (const token of tokens) {
    if (OPENERS.has(token.value)) open.push({ token, start })
    const opener = CLOSERS.has(token.value) ? open.pop() : undefined
    if (opener && (start === cursor - 1 || start === cursor)) return opener.token
    if (opener?.start === cursor) return token
    start += token.value.length
  }
  return undefined
}

/**
 * The indentation of a line that follows `code`, and that may be `closing` the innermost bracket.
 * There is none inside a template or a string, where spaces would change the value.
 */
export function indentAfter(code: string, closing: boolean): string | undefined {
  const tokens = tokenize(code)
  const last = tokens.at(-1)
  if (last && 'closed' in last && !last.closed && !isComment(last)) return undefined

  /** For each open bracket, the indentation of the line that opened it. */
  const open: string[] = []
  let indent = ''
  tokens.forEach((token, index) => {
    const startsLine = index === 0 || tokens[index - 1]?.type === 'LineTerminatorSequence'
    if (startsLine) indent = token.type === 'WhiteSpace' ? token.value : ''
    if (opens(token)) open.push(indent)
    else if (closes(token)) indent = open.pop() ?? indent
  })
  const outer = open.at(-1)
  if (outer === undefined) return ''
  return closing ? outer : outer + INDENT
}
