// Looking at values that come from user code.

export type Method = (this: unknown, ...args: unknown[]) => unknown

const LONGEST_QUOTE = 40

export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return (typeof value === 'object' && value !== null) || typeof value === 'function'
}

export function isAbsent(value: unknown): value is null | undefined {
  return value === null || value === undefined
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && typeof value.then === 'function'
}

export function isPlainObject(value: unknown): boolean {
  return isObject(value) && [null, Object.prototype].includes(Object.getPrototypeOf(value))
}

/** The object and everything it inherits from, nearest first. */
export function chainOf(object: object | null): object[] {
  return object === null ? [] : [object, ...chainOf(Object.getPrototypeOf(object))]
}

/** A value's kind, for an error message: `string "3"`, `null`, `an instance of Map`. */
export function describe(value: unknown): string {
  if (isAbsent(value)) return String(value)
  if (typeof value === 'function') return value.name ? `function ${value.name}` : 'a function'
  if (typeof value === 'string') {
    return `string ${JSON.stringify(value.slice(0, LONGEST_QUOTE))}${value.length > LONGEST_QUOTE ? '…' : ''}`
  }
  if (typeof value !== 'object') return `${typeof value} ${String(value)}`
  if (Array.isArray(value)) return 'a list'
  const name: unknown = isPlainObject(value) ? undefined : Object.getPrototypeOf(value).constructor?.name
  return name ? `an instance of ${name}` : 'an object'
}

export function messageOf(thrown: unknown): string {
  return isObject(thrown) && typeof thrown.message === 'string' ? thrown.message : describe(thrown)
}

/** The error for a kit function that was itself called wrongly. */
export function misuse(what: string, wanted: string, got: unknown): TypeError {
  return new TypeError(`${what} must be ${wanted}; got ${describe(got)}.`)
}

export function needFunction(what: string, value: unknown): asserts value is Method {
  if (typeof value !== 'function') throw misuse(what, 'a function', value)
}

export function needName(what: string, value: unknown): asserts value is string {
  if (typeof value !== 'string' || value === '') throw misuse(what, 'a string that is not empty', value)
}

/** Makes the prompt and `console.log` show `snapshot()` in place of an object's accessors. */
export function printAs<T extends object>(object: T, snapshot: () => unknown): T {
  return Object.defineProperty(object, Symbol.for('nodejs.util.inspect.custom'), { value: snapshot })
}
