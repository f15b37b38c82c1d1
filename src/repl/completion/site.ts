// Reads what is being typed at the end of an input.
import tokenize, { type Token } from 'js-tokens'

export type Site =
  | { kind: 'name'; prefix: string }
  | { kind: 'property'; prefix: string; object: string }
  | { kind: 'specifier'; prefix: string }

const CLOSERS: Record<string, string> = { ')': '(', ']': '[', '}': '{' }
const OPENERS = new Set(Object.values(CLOSERS))
const LITERALS = new Set(['StringLiteral', 'NoSubstitutionTemplate', 'RegularExpressionLiteral', 'NumericLiteral'])
/** A bracket after one of these opens an operand; after any other name it is a call or an index. */
const OPERATOR_WORDS = new Set('await case delete else in instanceof new of return throw typeof void yield'.split(' '))

const isBlank = ({ type }: Token): boolean => type === 'WhiteSpace' || type === 'LineTerminatorSequence'
const isDot = (token?: Token): boolean => token?.value === '.' || token?.value === '?.'
const isName = (token?: Token): boolean => token?.type === 'IdentifierName' || token?.type === 'PrivateIdentifier'

const endsOperand = (token?: Token): boolean => isName(token) || token?.value === ')' || token?.value === ']'

/** Nothing inside a comment, or inside a string that names no module. */
export function siteAtEnd(code: string): Site | undefined {
  const all = [...tokenize(code)]
  const last = all.at(-1)
  const tokens = all.filter((token) => !isBlank(token) && !token.type.endsWith('Comment'))
  if (last?.type === 'StringLiteral' && !last.closed) {
    return namesModule(tokens.slice(0, -1)) ? { kind: 'specifier', prefix: last.value.slice(1) } : undefined
  }
  if (last && !isBlank(last) && !isName(last) && last.type !== 'Punctuator' && !last.value.endsWith('${')) return
  const prefix = isName(last) ? tokens.pop()!.value : ''
  if (!isDot(tokens.at(-1))) return { kind: 'name', prefix }
  tokens.pop()
  const object = tokens.slice(operandStart(tokens)).map(({ value }) => value)
  return object.length > 0 ? { kind: 'property', prefix, object: object.join(' ') } : undefined
}

function namesModule(before: Token[]): boolean {
  const [callee, last] = [before.at(-2)?.value, before.at(-1)?.value]
  return last === '(' ? callee === 'import' || callee === 'require' : last === 'from' || last === 'import'
}

/** Where the chain of names, calls and indexes that ends `tokens` begins. */
function operandStart(tokens: Token[]): number {
  let start = tokens.length
  for (;;) {
    const token = tokens[start - 1]
    if (!token) return start
    if (token.type === 'Punctuator' && token.value in CLOSERS) {
      start = openerOf(tokens, start - 1)
      if (token.value === '}') return start
      if (isDot(tokens[start - 1])) start--
    } else if (token.value === '!' && endsOperand(tokens[start - 2])) {
      start--
    } else if (isName(token) && isDot(tokens[start - 2])) {
      start -= 2
    } else if (isName(token) && !OPERATOR_WORDS.has(token.value)) {
      return tokens[start - 2]?.value === 'new' ? start - 2 : start - 1
    } else {
      return LITERALS.has(token.type) ? start - 1 : start
    }
  }
}

function openerOf(tokens: Token[], closer: number): number {
  for (let index = closer, depth = 0; index >= 0; index--) {
    const { type, value } = tokens[index]!
    if (type !== 'Punctuator') continue
    if (value in CLOSERS) depth++
    else if (OPENERS.has(value) && --depth === 0) return index
  }
  return 0
}
