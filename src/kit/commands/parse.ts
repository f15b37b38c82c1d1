// Fits typed text to a pattern.
import { sameWord, type Pattern } from './pattern.ts'
import { tokenize, type Token } from './tokens.ts'

export interface Fit {
  values: Record<string, string>
  /** By parameter or flag. Faults of the text as a whole are under `_`, which no parameter can be called. */
  errors: Record<string, string>
}

export function startsWithWords({ words }: Pattern, tokens: Token[]): boolean {
  return words.every((word, at) => tokens[at]?.kind !== 'flag' && sameWord(word, tokens[at]?.text))
}

export function fit(pattern: Pattern, text: string): Fit {
  const tokens = tokenize(text)
  if (!startsWithWords(pattern, tokens)) {
    return { values: {}, errors: { _: `the text does not start with "${pattern.words.join(' ')}"` } }
  }
  const errors = new Map<string, string>()
  const fail = (key: string, message: string): void => void errors.set(key, errors.get(key) ?? message)
  const { named, positional } = separate(pattern, tokens.slice(pattern.words.length), fail)

  const values: Record<string, string> = {}
  for (const part of pattern.parts) {
    if (typeof part === 'string') {
      if (sameWord(part, positional[0]?.text)) positional.shift()
      else if (positional[0]) fail('_', `expected "${part}" before "${positional[0].text}"`)
      continue
    }
    const token = named.has(part.name) ? named.get(part.name) : positional.shift()
    const value = token?.text ?? part.fallback
    if (token?.unclosed) fail(part.name, `${part.name} has no closing quote`)
    else if (value === undefined) fail(part.name, `${part.name} is required`)
    else values[part.name] = value
  }
  if (positional.length > 0) {
    const extra = positional.map((token) => token.text).join(' ')
    fail('_', `"${extra}" is left over (put quotes around a value that has spaces)`)
  }
  return { values, errors: Object.fromEntries(errors) }
}

function separate(
  { parameters }: Pattern,
  tokens: Token[],
  fail: (key: string, message: string) => void,
): { named: Map<string, Token | undefined>; positional: Token[] } {
  const named = new Map<string, Token | undefined>()
  const positional: Token[] = []
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at]!
    if (token.kind !== 'flag') {
      positional.push(token)
      continue
    }
    const value = tokens[at + 1]?.kind === 'flag' ? undefined : tokens[++at]
    const name = parameters.find((parameter) => sameWord(parameter.name, token.text))?.name
    if (name === undefined) fail(token.text, `there is no parameter named ${token.text}`)
    else if (named.has(name)) fail(name, `${name} is given twice`)
    else if (!value) fail(name, `--${name} needs a value`)
    if (name !== undefined && !named.has(name)) named.set(name, value)
  }
  return { named, positional }
}

/** Whole words that could stand in place of the last one of `text`, which is empty after a space. */
export function completions(pattern: Pattern, text: string): string[] {
  const partial = text.split(/\s/).at(-1)!
  const before = tokenize(text.slice(0, text.length - partial.length))
  const last = before.at(-1)
  if (!startsWithWords({ ...pattern, words: pattern.words.slice(0, before.length) }, before)) return []
  if (last?.kind === 'flag' || last?.unclosed) return []
  const dashes = /^-\p{L}/u.test(partial) ? '-' : '--'
  const unused = pattern.parameters.filter(
    ({ name }) => !before.some((token) => token.kind === 'flag' && sameWord(name, token.text)),
  )
  const word = pattern.words[before.length]
  const candidates = word === undefined ? unused.map(({ name }) => dashes + name) : [word]
  return candidates.filter((candidate) => sameWord(partial, candidate.slice(0, partial.length)))
}
