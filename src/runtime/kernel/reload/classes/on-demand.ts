// An added field's initialiser may read a field that another instance is yet to be given: its parent's `depth`, or the
// `weight` of its items. A fresh start would have built that instance first, so reading the field provides it.
import { defineField } from '../../code/helpers.ts'
import type { Reload } from '../reload.ts'

/** Until the returned function is called, reading `key` from an instance that lacks it calls `provide` first. */
export function onDemand(
  { journal }: Reload,
  prototype: object,
  key: PropertyKey,
  provide: (instance: object) => void,
): () => void {
  let isSet =
    !(key in prototype) &&
    Reflect.defineProperty(prototype, key, {
      configurable: true,
      get(this: object): unknown {
        provide(this)
        return Object.getOwnPropertyDescriptor(this, key)?.value
      },
      set(this: object, value: unknown) {
        defineField(this, key, value)
      },
    })
  const remove = (): void => {
    if (isSet) Reflect.deleteProperty(prototype, key)
    isSet = false
  }
  // An interrupt skips every `finally`.
  journal.onRollback(remove)
  return remove
}

/** Calls `add` once for each instance, and early for one whose `key` is read. */
export function addOnDemand(
  reload: Reload,
  prototype: object,
  key: PropertyKey,
  instances: object[],
  add: (instance: object) => void,
): void {
  const waiting = new Set(instances)
  const provide = (instance: object): void => void (waiting.delete(instance) && add(instance))
  const remove = onDemand(reload, prototype, key, provide)
  try {
    waiting.forEach(provide)
  } finally {
    remove()
  }
}
