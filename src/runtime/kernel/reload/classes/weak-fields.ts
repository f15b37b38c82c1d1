// `secrets.set(this, …)` on a `WeakMap` is a private field by other means, and is what compilers make of one.
import type { Step } from '../../../shapes.ts'
import { evaluatePiece } from '../../code/chunk.ts'
import type { ClassRecord } from '../../code/class-record.ts'
import { peek } from '../../modules/bindings.ts'
import type { Reload } from '../reload.ts'
import { instancesOf, reportInstances } from './instances.ts'

function isWeak(value: unknown): value is WeakSet<object> {
  return value instanceof WeakMap || value instanceof WeakSet
}

/** For a new statement of a constructor that is passed `this`. Call it last, since compilers make the map below the class. */
export function addWeakField(reload: Reload, record: ClassRecord, { id, free, reads }: Step): void {
  const { version } = record.applied
  const { scope } = version.module
  const of = instancesOf(reload, record)
  for (const name of reads.filter((read) => scope.declarationOf(read))) {
    const collection = peek(scope.sourceOf(name))
    if (!isWeak(collection)) continue
    const lacks = (instance: object): boolean => !collection.has(instance)
    const lacking = of.instances().filter(lacks)
    if (!free) {
      reportInstances(reload, of, '', `not in ${name}, since that depends on the constructor's call`, lacking, lacks)
      continue
    }
    reload.journal.onRollback(() => lacking.forEach((instance) => collection.delete(instance)))
    reload.addedFields.push({ key: undefined, instances: lacking })
    const run = evaluatePiece<(this: object) => unknown>(version, { type: 'initialiser', id }, record)
    for (const instance of lacking) run.call(instance)
  }
}
