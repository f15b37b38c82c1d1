// Runs the decorators of a running class again. `record.shape` is still the old text's when these are called.
import { isFieldLike } from '../../../plan/class-changes.ts'
import type { ClassShape, MemberShape } from '../../../shapes.ts'
import { evaluatePiece } from '../../code/chunk.ts'
import type { ClassRecord } from '../../code/class-record.ts'
import { decorate, finishClass, type Description } from '../../code/decorators.ts'
import { notifyValue } from '../dependents/notify.ts'
import type { Reload } from '../reload.ts'
import { pathsOf } from '../units/places.ts'
import { instancesOf, populationOf, reportInstances } from './instances.ts'

function runDecorators({ journal }: Reload, record: ClassRecord, id: number): object {
  journal.assign(record, 'decorations', record.decorations)
  // A decorator may redefine any member.
  for (const holder of [record.value, record.value.prototype]) {
    const descriptors = Object.getOwnPropertyDescriptors(holder)
    journal.onRollback(() => {
      for (const key of Reflect.ownKeys(holder)) if (!(key in descriptors)) Reflect.deleteProperty(holder, key)
      Object.defineProperties(holder, descriptors)
    })
  }
  return decorate(record, evaluatePiece<Description>(record.identity.version, { type: 'decorators', id }, record))
}

/** What a method's first decorators have asked to run for each instance runs for the old ones now. */
export function decorateMember(reload: Reload, record: ClassRecord, member: MemberShape, isNew: boolean): void {
  runDecorators(reload, record, member.id)
  const added = record.decorations!.members.get(member.key)?.added ?? []
  if (member.isStatic || isFieldLike(member) || !isNew || added.length === 0) return
  for (const instance of instancesOf(reload, record).instances()) for (const call of added) call.call(instance)
}

export function undecorateMember({ journal }: Reload, record: ClassRecord, member: MemberShape): void {
  if (!record.decorations) return
  const members = new Map([...record.decorations.members].filter(([key]) => key !== member.key))
  journal.assign(record, 'decorations', { ...record.decorations, members })
}

/** Returns what the class's name is to mean. */
export function redecorateClass(reload: Reload, record: ClassRecord): object {
  const { identity } = record
  const previous = record.decorations?.result
  const result = runDecorators(reload, record, identity.shape.id)
  if (previous && previous !== result && previous.prototype !== record.value.prototype) {
    const of = populationOf(reload, identity, previous.prototype)
    reportInstances(reload, of, '', 'they are of the class that the old decorator made', of.instances())
  }
  finishClass(record)
  reload.note(identity.version.module, `@${identity.shape.label}`, 'ran')
  return result
}

/** What was handed the class itself, as `mount(Controller)` is, may have read what its decorators recorded. */
export function notifyDecorated(reload: Reload, record: ClassRecord, changed: MemberShape[]): void {
  const { identity } = record
  const after = identity.shape as ClassShape
  for (const member of changed) {
    const { key, name, kind } = member
    const descriptor = Object.getOwnPropertyDescriptor(record.holderOf(member), name) ?? record.retired.get(key)
    // A decorator that has put a wrapper in the method's place is there for that, and not to keep a record.
    if (kind === 'method' && reload.runtime.chunks.siteOf(descriptor?.value)?.identity.parent !== identity) continue
    const [had, has] = [record.shape, after].map(
      ({ members }) => members.find((it) => it.key === key)?.decorators ?? '',
    )
    const rest = `.@${name}`
    notifyValue(reload, identity.version.module, pathsOf(identity.unit)[0] + rest, had, has, {
      label: `decorators of ${after.label}.${name}`,
      trail: [[record.value, rest]],
    })
  }
}
