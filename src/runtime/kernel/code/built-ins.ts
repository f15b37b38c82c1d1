// The built-in functions that the probe lets code call.

function functionsOf(holder: object, names = Object.getOwnPropertyNames(holder).join(' ')): unknown[] {
  const found = names.split(' ').map((name) => Object.getOwnPropertyDescriptor(holder, name)?.value as unknown)
  return found.filter(
    (value) => typeof value === 'function' && value !== Object.getOwnPropertyDescriptor(holder, 'constructor')?.value,
  )
}

export interface BuiltIns {
  /** They change nothing, and what they return may have existed before. */
  reading: Set<unknown>
  /** They change nothing, and return something new. */
  making: Set<unknown>
  changingReceiver: Set<unknown>
  changingArgument: Set<unknown>
  constructors: Set<unknown>
}

export function builtIns(others: unknown[]): BuiltIns {
  const { URL } = globalThis as { URL?: unknown }
  return {
    reading: new Set([
      ...[Math, Number, Number.prototype, String, BigInt.prototype].flatMap((holder) => functionsOf(holder)),
      ...functionsOf(Array.prototype, 'at every find findIndex findLast forEach includes indexOf join reduce some'),
      ...functionsOf(Object, 'hasOwn is'),
      ...functionsOf(Map.prototype, 'forEach get has'),
      ...functionsOf(Set.prototype, 'forEach has'),
      ...[Array.isArray, Symbol.for, JSON.stringify, String, Number, Boolean, BigInt, encodeURIComponent, ...others],
    ]),
    making: new Set([
      ...functionsOf(String.prototype),
      ...functionsOf(Array.prototype, 'concat entries filter flat flatMap keys map slice toReversed toSorted values'),
      ...functionsOf(Object, 'entries fromEntries keys values'),
      ...[Map.prototype, Set.prototype].flatMap((holder) => functionsOf(holder, 'entries keys values')),
      ...[Array.from, Array.of, JSON.parse, RegExp],
    ]),
    changingReceiver: new Set([
      ...functionsOf(Array.prototype, 'fill pop push reverse shift sort splice unshift'),
      ...functionsOf(Map.prototype, 'delete set'),
      ...functionsOf(Set.prototype, 'add delete'),
    ]),
    changingArgument: new Set(functionsOf(Object, 'assign freeze seal')),
    constructors: new Set([Array, Date, Map, RegExp, Set, URL]),
  }
}
