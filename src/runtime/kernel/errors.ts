import type { Answer } from '../ports.ts'
import type { Diagnostic } from '../reports.ts'
import { PROMPT_FILE } from '../shapes.ts'

const CLASSES: Record<string, ErrorConstructor> = { SyntaxError, TypeError, ReferenceError, RangeError }

/** An ordinary error of the realm, whose stack starts at the fault's place. */
export function errorFrom(found: Diagnostic): Error {
  const isTyped = found.file?.endsWith(PROMPT_FILE)
  // The prompt has a path only so that imports can be resolved from it.
  const message = found.message.replace(/ imported from .*\[prompt\]/, '')
  const diagnostic = { ...found, message, ...(isTyped && { file: PROMPT_FILE }) }
  const { name, file, line, column, code } = diagnostic
  const error = new (CLASSES[name] ?? Error)(message)
  if (file && line) error.stack = `${error.name}: ${message}\n    at ${file}:${line}:${column ?? 1}`
  if (code) Object.assign(error, { code })
  return Object.defineProperty(error, 'diagnostic', { value: diagnostic, configurable: true, writable: true })
}

export function diagnosticIn(thrown: unknown): Diagnostic | undefined {
  return thrown instanceof Error ? (thrown as { diagnostic?: Diagnostic }).diagnostic : undefined
}

/** `place` supplies where the fault is, if it does not say. */
export function valueOf<T>(answer: Answer<T>, place?: () => Partial<Diagnostic>): T {
  if ('value' in answer) return answer.value
  throw errorFrom(answer.fault.line || !place ? answer.fault : { ...answer.fault, ...place() })
}

export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return (typeof value === 'object' && value !== null) || typeof value === 'function'
}
