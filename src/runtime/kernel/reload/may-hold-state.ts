// Whether a value that an edit replaces is worth a word, because the program may have put something into it.
import { UNSET } from '../modules/bindings.ts'

const DEEPEST = 4
const LARGEST = 1000

function isPlain(value: object): boolean {
  return [Object.prototype, Array.prototype, null].includes(Object.getPrototypeOf(value) as null)
}

function sizeOf(value: object, prototype: unknown): number {
  if (prototype === Map.prototype || prototype === Set.prototype) return (value as Set<unknown>).size
  return Array.isArray(value) ? value.length : 0
}

/** Keys and values in the order in which a literal would have them. `undefined` for an object that may hide some. */
function contentsOf(value: object): unknown[] | undefined {
  const prototype: unknown = Object.getPrototypeOf(value)
  if (sizeOf(value, prototype) > LARGEST) return undefined
  if (prototype === Map.prototype) return [...(value as Map<unknown, unknown>)].flat()
  if (prototype === Set.prototype) return [...(value as Set<unknown>)]
  if (prototype === RegExp.prototype) return []
  if (!isPlain(value)) return undefined
  const entries = Object.entries(Object.getOwnPropertyDescriptors(value)).filter(([, { enumerable }]) => enumerable)
  return entries.flatMap(([key, descriptor]) => (Array.isArray(value) ? [descriptor.value] : [key, descriptor.value]))
}

/**
 * It holds none if it is a primitive, or if all that can change in it is spelled out, in order, in the `text` that made
 * it. A symbol counts, as the only key to what it names.
 */
export function mayHoldState(value: unknown, text: string): boolean {
  let position = 0
  const isSpelled = (each: unknown): boolean => {
    const spelling = String(each)
    const found = text.indexOf(spelling, position)
    position = found + spelling.length
    return found >= 0
  }
  const holds = (each: unknown, canChange: boolean, depth: number): boolean => {
    if (typeof each === 'symbol') return each !== UNSET && Symbol.keyFor(each) === undefined
    if (typeof each === 'function') return canChange && !isSpelled(text.includes('=>', position) ? '=>' : 'function')
    if (typeof each !== 'object' || each === null) return canChange && !isSpelled(each)
    const contents = depth < DEEPEST ? contentsOf(each) : undefined
    const isOpen = !isPlain(each) || !Object.isFrozen(each)
    return !contents || contents.some((inner) => holds(inner, isOpen, depth + 1))
  }
  try {
    return holds(value, false, 0)
  } catch {
    // A proxy may refuse to be looked into.
    return true
  }
}
