// What the prompt needs to know about an input before it is evaluated.
import { firstError, parseText } from './parse.ts'

function errorIn(code: string): ReturnType<typeof firstError> {
  return firstError(parseText(code, 'ts', 'module'))
}

/** `{ a: 1 }` is an object at the prompt, not a block. */
export function promptText(code: string): string {
  const trimmed = code.trim()
  if (!trimmed.startsWith('{') || trimmed.endsWith(';')) return code
  const wrapped = `(${code}\n)`
  return errorIn(wrapped) ? code : wrapped
}

const OPEN_ENDED = ['Unterminated multiline comment', 'Unterminated template']

function endsTooSoon(code: string): boolean {
  const error = errorIn(code)
  if (!error) return false
  if (error.offset >= code.trimEnd().length || OPEN_ENDED.some((start) => error.message.startsWith(start))) return true
  // An open template is reported as an open string, and only a template can be closed on a later line.
  if (!error.message.startsWith('Unterminated')) return false
  return code.endsWith('\\') || errorIn(`${code}\n\``)?.offset !== error.offset
}

/** Whether an input can be evaluated, needs more lines, or is wrong whatever follows. */
export function inputState(code: string): 'complete' | 'incomplete' | 'invalid' {
  if (!errorIn(promptText(code))) return 'complete'
  return endsTooSoon(code) || (code.trimStart().startsWith('{') && endsTooSoon(`(${code}`)) ? 'incomplete' : 'invalid'
}
