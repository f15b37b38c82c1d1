// Reads a pattern such as `desk close {ticket} {memo:Verified and Closing}`.
import type { Flat } from '../contracts/types.ts'

export interface Parameter {
  name: string
  /** Absent for a required parameter. */
  fallback?: string
}

export interface Pattern {
  /** The fixed words at the start, which say which command is meant. */
  words: string[]
  /** What follows them: parameters, and any fixed words between those. */
  parts: (Parameter | string)[]
  parameters: Parameter[]
}

type Required<P> = P extends `${string}{${infer Body}}${infer Rest}`
  ? (Body extends `${string}:${string}` ? never : Body) | Required<Rest>
  : never
type Optional<P> = P extends `${string}{${infer Body}}${infer Rest}`
  ? (Body extends `${infer Name}:${string}` ? Name : never) | Optional<Rest>
  : never

export type Values<P extends string> = string extends P
  ? Record<string, string>
  : Flat<Record<Required<P> | Optional<P>, string>>

const PART = /\s*(?:\{([^{}]*)\}|([^\s{}]+))(?=\s|$)/uy
const NAME = /^\p{L}[\p{L}\p{N}_-]*$/u
const RESULT_KEYS = ['success', 'errors']

export function readPattern(text: string): Pattern {
  function refuse(problem: string): never {
    throw new SyntaxError(`Bad command pattern "${text}": ${problem}.`)
  }

  const pattern: Pattern = { words: [], parts: [], parameters: [] }
  for (let at = 0; at < text.trimEnd().length; at = PART.lastIndex) {
    PART.lastIndex = at
    const [, body, word] =
      PART.exec(text) ?? refuse(`expected a word, {name} or {name:default} at "${text.slice(at).trim()}"`)
    if (word !== undefined) {
      ;(pattern.parameters.length === 0 ? pattern.words : pattern.parts).push(word)
      continue
    }
    const [name = '', ...fallback] = body!.split(':')
    if (!NAME.test(name)) refuse(`a parameter's name is a letter, then letters, digits, _ or -, not "${name}"`)
    if (RESULT_KEYS.includes(name)) refuse(`parse() uses the name ${name} itself, so choose another`)
    if (pattern.parameters.some((other) => sameWord(other.name, name))) refuse(`it has {${name}} twice`)
    const parameter = fallback.length > 0 ? { name, fallback: fallback.join(':') } : { name }
    pattern.parameters.push(parameter)
    pattern.parts.push(parameter)
  }
  if (!NAME.test(pattern.words[0] ?? ''))
    refuse('it must start with a word, without a dot, as in "desk close {ticket}"')
  return pattern
}

/** Words and names match in any case, since phones capitalise what people type. */
export function sameWord(one: string, other: string | undefined): boolean {
  return one.toLowerCase() === other?.toLowerCase()
}
