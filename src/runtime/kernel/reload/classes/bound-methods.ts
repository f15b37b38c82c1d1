// `this.run = this.run.bind(this)` ties an instance to the method that its class had when it was made.
import type { Callable } from '../../../ports.ts'
import type { ClassRecord } from '../../code/class-record.ts'
import type { Reload } from '../reload.ts'
import { findDescriptor } from '../units/places.ts'
import { instancesOf } from './instances.ts'
import { ancestorsOf } from './superclass.ts'

/** For a method that has taken the place of another: binds old instances again, where a constructor bound them. */
export function rebindReplaced(reload: Reload, record: ClassRecord, key: string | symbol, replaced: unknown): void {
  const assignsIt = (Class: object): boolean =>
    reload.runtime.chunks.records.get(Class)?.shape.steps.some(({ assigns }) => assigns === key) === true
  if (typeof replaced !== 'function' || ![record.value, ...ancestorsOf(record.value)].some(assignsIt)) return
  for (const instance of instancesOf(reload, record).instances()) {
    const { value, writable } = Object.getOwnPropertyDescriptor(instance, key) ?? {}
    if (!writable || typeof value !== 'function' || value.name !== `bound ${replaced.name}`) continue
    const method = findDescriptor(Object.getPrototypeOf(instance) as object, key)!.value as Callable
    reload.journal.set(instance, key, method.bind(instance))
  }
}
