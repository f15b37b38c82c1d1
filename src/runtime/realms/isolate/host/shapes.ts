// What the guest sends is untrusted: code in the isolate can change the built-ins that the kernel relies on. A shape
// returns a copy that holds only the expected fields, or throws.
import type { ReloadReport } from '../../../reports.ts'
import type { OperationName, PrintedError, Reply } from '../../../session/operations.ts'

export type Shape<T = unknown> = (value: unknown) => T

function check<T>(matches: (value: unknown) => boolean): Shape<T> {
  return (value) => {
    if (!matches(value)) throw new TypeError('The sandbox sent a malformed message.')
    return value as T
  }
}

export const text = check<string>((value) => typeof value === 'string')
export const number = check<number>(Number.isFinite)
export const array = check<unknown[]>(Array.isArray)
const anyObject = check<Record<string, unknown>>((value) => typeof value === 'object' && value !== null)
const nothing: Shape<undefined> = () => undefined

export function oneOf<const T>(...choices: T[]): Shape<T> {
  return check((value) => choices.includes(value as T))
}

export function listOf<T>(item: Shape<T>): Shape<T[]> {
  return (value) => Array.from(array(value), (each) => item(each))
}

export function nullable<T>(shape: Shape<T>): Shape<T | null> {
  return (value) => (value === null ? null : shape(value))
}

function optional<T>(shape: Shape<T>): Shape<T | undefined> {
  return (value) => (value === undefined ? undefined : shape(value))
}

function record<T extends object>(fields: { [Key in keyof T]: Shape<T[Key]> }): Shape<T> {
  return (value) => {
    const entries = Object.entries<Shape>(fields).map(([key, shape]) => [key, shape(anyObject(value)[key])])
    return Object.fromEntries(entries.filter(([, field]) => field !== undefined)) as T
  }
}

const texts = listOf(text)
const errorFields = { name: text, message: text, frame: optional(text) }
const diagnostic = record({
  ...errorFields,
  file: optional(text),
  line: optional(number),
  column: optional(number),
  code: optional(text),
})
const stale = listOf(record({ file: text, name: text, reason: text, command: optional(text) }))
const action = oneOf('rebound', 'added', 'removed', 'reset', 'recomputed', 'ran', 'ended')
const reloadFields = { cause: oneOf('save', 'rerun', 'undo', 'redo', 'prompt'), files: texts }
const rejectedReload = record({ ok: oneOf(false), ...reloadFields, error: diagnostic })
const appliedReload = record({
  ok: oneOf(true),
  ...reloadFields,
  changes: listOf(record({ file: text, name: text, action })),
  stale,
  leftBehind: listOf(text),
  instances: number,
  milliseconds: number,
})

export const printedError: Shape<PrintedError> = record({
  ...errorFields,
  stack: optional(text),
  code: optional(text),
  causes: optional(texts),
})
export const reloadReport: Shape<ReloadReport> = (value) =>
  (anyObject(value).ok ? appliedReload : rejectedReload)(value)

const results: Record<OperationName, Shape> = {
  evaluate: text,
  time: record({ value: text, milliseconds: number }),
  preview: nullable(text),
  names: texts,
  properties: texts,
  load: texts,
  runMain: nothing,
  reload: reloadReport,
  rerun: reloadReport,
  undo: reloadReport,
  redo: reloadReport,
  enter: nothing,
  status: record({ module: optional(text), liveFiles: number, pending: texts, error: optional(diagnostic), stale }),
  modules: texts,
  variables: listOf(record({ name: text, kind: text, value: text })),
  definitionOf: nullable(record({ file: optional(text), line: number, column: number, source: text })),
  trace: nothing,
  untrace: texts,
  reserveCommands: nothing,
  userCommands: listOf(record({ name: text, pattern: text })),
  runUserCommand: text,
  completeUserCommand: texts,
}

export function replyTo(op: OperationName, reply: unknown): Reply {
  const { ok, value, error } = anyObject(reply)
  return ok ? { ok: true, value: results[op](value) } : { ok: false, error: printedError(error) }
}
