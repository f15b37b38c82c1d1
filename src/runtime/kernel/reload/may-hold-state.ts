import { UNSET } from '../modules/bindings.ts'

const DEEPEST_FROZEN = 4

/**
 * Whether something may be lost with a value. A symbol is the only key to what it names. Freezing protects an object's
 * own properties, and neither what they point at nor a collection's entries.
 */
export function mayHoldState(value: unknown, depth = 0): boolean {
  if (typeof value === 'symbol') return value !== UNSET && Symbol.keyFor(value) === undefined
  if (typeof value !== 'object' || value === null) return false
  if (!Object.isFrozen(value) || value instanceof Map || value instanceof Set) return true
  const inner = depth < DEEPEST_FROZEN ? Object.values(Object.getOwnPropertyDescriptors(value)) : []
  return inner.some((descriptor) => mayHoldState(descriptor.value, depth + 1))
}
