// What it means to be of a class, and which conversions between built-in types lose nothing.
import { isObject } from '../values.ts'
import type { Class } from './types.ts'

const TESTS = new Map<unknown, (value: unknown) => boolean>([
  [String, (value) => typeof value === 'string'],
  [Number, (value) => typeof value === 'number' && !Number.isNaN(value)],
  [Boolean, (value) => typeof value === 'boolean'],
  [BigInt, (value) => typeof value === 'bigint'],
  [Symbol, (value) => typeof value === 'symbol'],
  [Function, (value) => typeof value === 'function'],
  [Array, Array.isArray],
  [Object, isObject],
])

const BOOLEANS = new Map<string, boolean>([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
])

/** Each returns `undefined` to refuse. */
const CONVERTERS = new Map<unknown, (value: unknown) => unknown>([
  [String, textOf],
  [Number, toNumber],
  [Boolean, (value) => BOOLEANS.get(textOf(value)?.trim().toLowerCase() ?? '')],
  [BigInt, (value) => (/^\s*[+-]?\d+\s*$/.test(textOf(value) ?? '') ? BigInt(value as string) : undefined)],
  [Date, toDate],
])

export function isOfClass(type: Class, value: unknown): boolean {
  const test = TESTS.get(type)
  return test ? test(value) : value instanceof (type as FunctionConstructor)
}

/** The converted value, or `undefined`. Other classes convert only with `construct`, and may throw. */
export function convertTo(type: Class, value: unknown, construct: boolean): unknown {
  const converter = CONVERTERS.get(type)
  if (converter) return converter(value)
  // `new Function(text)` would evaluate its input, and `new Array(3)` or `new Object(3)` would invent a value.
  if (!construct || TESTS.has(type)) return undefined
  return new (type as unknown as new (source: unknown) => object)(value)
}

function textOf(value: unknown): string | undefined {
  return ['string', 'number', 'bigint', 'boolean'].includes(typeof value) && !Number.isNaN(value)
    ? String(value)
    : undefined
}

function toNumber(value: unknown): number | undefined {
  const text = textOf(value)?.trim()
  const number = text ? Number(text) : NaN
  const losesDigits = /^[+-]?\d+$/.test(text ?? '') && !Number.isSafeInteger(number)
  return Number.isFinite(number) && !losesDigits ? number : undefined
}

/** Text must be ISO 8601: `Date` makes a day out of "room 12", and March out of February 30. */
function toDate(value: unknown): Date | undefined {
  const day = typeof value === 'string' ? /^\d{4}-\d\d-\d\d/.exec(value)?.[0] : undefined
  const isRealDay = day !== undefined && new Date(day).toJSON()?.startsWith(day)
  const date = new Date(isRealDay || typeof value === 'number' ? (value as string | number) : NaN)
  return Number.isNaN(date.getTime()) ? undefined : date
}
