import { needBridge } from './bridge.ts'
import { isObject, misuse } from './values.ts'

/** The instances of a class that are alive now, those of its subclasses included, in no particular order. */
export function instances<T extends object>(type: { prototype: T }): T[] {
  if (typeof type !== 'function' || !isObject((type as { prototype: unknown }).prototype)) {
    throw misuse('The argument of instances()', 'a class', type)
  }
  return needBridge('instances()').instances(type) as T[]
}
