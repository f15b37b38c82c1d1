// Gives a running class another superclass, and its instances what that would have given them.
import { addedSteps, isFieldLike } from '../../../plan/class-changes.ts'
import type { ClassShape } from '../../../shapes.ts'
import { evaluatePiece } from '../../code/chunk.ts'
import type { ClassRecord, Constructor } from '../../code/class-record.ts'
import type { Identity } from '../../code/identity.ts'
import { installBodies } from '../functions/bodies.ts'
import type { Reload } from '../reload.ts'
import { replaceConstructor } from './constructors.ts'
import { instancesOf, reportInstances } from './instances.ts'
import { copyPrivates, moveToLayer, stamp } from './privates.ts'

export const NO_SUPERCLASS = Symbol('no superclass')

export function ancestorsOf(value: object): Constructor[] {
  const parent = Object.getPrototypeOf(value) as Constructor | null
  const isRoot = !parent || (parent as unknown) === Function.prototype || (parent as unknown) === Object
  return isRoot ? [] : [...ancestorsOf(parent), parent]
}

/** A function that evaluates the `extends` clause. */
export function heritageOf(record: ClassRecord): () => unknown {
  const { version, id } = record.identity
  return evaluatePiece(version, { type: 'heritage', id }, record)
}

/** Gives a class's instances the fields of a class that they have only now come to inherit from. */
export function inheritFields(
  reload: Reload,
  record: ClassRecord,
  ancestor: Constructor,
  had: Constructor[] = [],
): void {
  const of = instancesOf(reload, record)
  const instances = of.instances()
  if (instances.length === 0) return
  const parent = reload.runtime.chunks.records.get(ancestor)
  if (!parent) {
    const reason = `the constructor of ${ancestor.name}, the new superclass, never ran for them`
    return reportInstances(reload, of, '', reason, instances)
  }
  parent.chunk.version.module.enrol()
  moveToLayer(reload, parent)
  installBodies(reload)
  if (reload.constructors.delete(parent)) replaceConstructor(reload, parent)
  for (const Layer of parent.layers) stamp(Layer, instances)
  // A mixin that has been applied again is a new class, with private fields of its own.
  const twin = had.map((it) => reload.runtime.chunks.records.get(it)).find((it) => it?.identity === parent.identity)
  if (twin) copyPrivates(twin, parent, instances)
  const { version } = parent.identity
  const shape = parent.identity.shape as ClassShape
  const fields = shape.members.filter((member) => isFieldLike(member) && !member.isStatic && member.hash)
  reload.fieldWork.push({
    scope: parent,
    of,
    version,
    fields,
    steps: addedSteps(undefined, shape),
    assigns: shape.assignsFields,
  })
}

/** An arrow field of a former superclass is code and no state, so it gives way to a member of the new ones. */
function dropInheritedArrows(reload: Reload, record: ClassRecord, had: Constructor[]): void {
  const { chunks } = reload.runtime
  const classesOf = (list: Constructor[]): Identity[] => list.flatMap((it) => chunks.records.get(it)?.identity ?? [])
  const present = classesOf(ancestorsOf(record.value))
  const former = classesOf(had).filter((it) => !present.includes(it))
  const fieldsOf = ({ shape }: Identity): string[] =>
    (shape as ClassShape).members.flatMap((it) => (isFieldLike(it) && !it.isStatic && !it.isBare ? it.name : []))
  const provided = present.flatMap(fieldsOf)
  for (const key of former.flatMap(fieldsOf)) {
    if (!provided.includes(key) && !(key in record.value.prototype)) continue
    for (const instance of instancesOf(reload, record).instances()) {
      const maker = chunks.siteOf(Object.getOwnPropertyDescriptor(instance, key)?.value)?.identity.parent?.parent
      if (maker && former.includes(maker) && !Object.isSealed(instance)) reload.journal.remove(instance, key)
    }
  }
}

export function setSuperclass(reload: Reload, record: ClassRecord, parent: unknown): void {
  const { value } = record
  if (parent !== null && parent !== NO_SUPERCLASS && (typeof parent !== 'function' || !('prototype' in parent))) {
    throw new TypeError(`The superclass of ${value.name} is not a constructor or null`)
  }
  const next = (typeof parent === 'function' ? parent : Function.prototype) as object
  if (next === Object.getPrototypeOf(value)) return
  const had = ancestorsOf(value)
  reload.journal.onRollback(() => record.alignHomes())
  reload.journal.setPrototype(value, next)
  reload.journal.setPrototype(
    value.prototype,
    parent === null ? null : ((parent === NO_SUPERCLASS ? Object : parent) as Constructor).prototype,
  )
  record.alignHomes()
  reload.note(record.chunk.version.module, `${record.identity.shape.label} extends`, 'rebound')
  dropInheritedArrows(reload, record, had)
  for (const ancestor of ancestorsOf(value)) if (!had.includes(ancestor)) inheritFields(reload, record, ancestor, had)
}
