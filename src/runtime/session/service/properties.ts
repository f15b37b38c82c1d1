import type { RealmTools } from './tools.ts'

/** Listing every index of a longer array or string would stall the prompt. */
const MAX_INDEXED_LENGTH = 10_000

/** The names of a value's own and inherited properties. No getter and no proxy trap runs. */
export function propertyNames(value: unknown, tools: RealmTools): string[] {
  if (value === null || value === undefined) return []
  const names = new Set<string>()
  for (let object: object | null = Object(value); object !== null; object = Object.getPrototypeOf(object)) {
    if (tools.isProxy(object)) break
    if (indexedLength(object) <= MAX_INDEXED_LENGTH) {
      for (const name of Object.getOwnPropertyNames(object)) names.add(name)
    } else {
      names.add('length')
    }
  }
  return [...names]
}

const typedArrayLength = Object.getOwnPropertyDescriptor(Object.getPrototypeOf(Uint8Array.prototype), 'length')!.get!

/** How many elements an array, a typed array or a string object has; 0 for anything else. */
export function indexedLength(object: object): number {
  if (ArrayBuffer.isView(object)) return object instanceof DataView ? 0 : typedArrayLength.call(object)
  const length: unknown = Object.getOwnPropertyDescriptor(object, 'length')?.value
  return typeof length === 'number' ? length : 0
}
