import { functionOf, isFieldLike } from '../../../plan/class-changes.ts'
import { rootOf } from '../../../plan/reads.ts'
import type { Callable } from '../../../ports.ts'
import type { ClassShape, FieldPlan } from '../../../shapes.ts'
import { evaluatePiece } from '../../code/chunk.ts'
import type { ClassRecord, Constructor } from '../../code/class-record.ts'
import type { Version } from '../../code/version.ts'
import { setBody, setLength } from '../functions/bodies.ts'
import type { Reload } from '../reload.ts'

function fieldsText(version: Version, { members, layout, heritage }: ClassShape): string {
  const own = members.filter((member) => !member.isStatic && (isFieldLike(member) || member.decorators))
  return [heritage !== '', layout, ...own.map(({ id, end }) => version.source.text.slice(id, end))].join('\n')
}

/** Whether the first version's field initialisers, which are the quickest, are still the right ones. */
function hasFirstFields(record: ClassRecord): boolean {
  const { version, shape } = record.identity
  const { firstShape: first, chunk } = record
  const declared = new Map(chunk.version.outline.declarations)
  const meansTheSame = (read: string): boolean =>
    declared.get(rootOf(read)) === version.module.scope.declarationOf(rootOf(read))
  return (
    record.privates.size === 0 &&
    !first.assignsFields &&
    first.members.every(({ reads }) => reads.every(meansTheSame)) &&
    fieldsText(chunk.version, first) === fieldsText(version, shape as ClassShape)
  )
}

/** The fields that the first version defines can stay for as long as they come in the same order. */
function fieldPlan({ firstShape: first, identity, layers }: ClassRecord): FieldPlan {
  const { heritage, layout } = identity.shape as ClassShape
  const defined = first.heritage || !heritage ? first.layout : []
  const differs = defined.findIndex((name, index) => name !== layout[index])
  const split = differs < 0 ? defined.length : differs
  return { kept: defined.slice(0, split), dropped: defined.slice(split), stamps: layers.length > 0 }
}

/** Has the class's first constructor hand over to the newest one. The compiler's `emit/constructors.ts` is the other half. */
export function replaceConstructor(reload: Reload, record: ClassRecord): void {
  const { version, id } = record.identity
  const shape = record.identity.shape as ClassShape
  const { length, captures } = functionOf(shape, shape.construction)
  const first = record.firstShape
  const asMethod = !first.heritage && !shape.heritage && !captures.includes('own new.target')
  const fields = hasFirstFields(record) ? undefined : fieldPlan(record)
  const piece = { type: 'construction', id, asMethod, fields } as const
  reload.journal.assign(record.table.view, 'laterFields', fields !== undefined)
  const Later = evaluatePiece<Constructor>(version, piece, record)
  Object.defineProperty(Later, 'name', { value: record.value.name })
  const fromDerived = (target: Constructor, args: unknown[]): object => Reflect.construct(Later, args, target)
  function fromBase(this: object, ...args: unknown[]): object {
    record.allocated = this
    return Reflect.construct(Later, args, (Object.getPrototypeOf(this) as object).constructor) as object
  }
  const call = (asMethod ? Later : first.heritage ? fromDerived : fromBase) as Callable
  setBody(reload, record.table, record.constructorSite, { call, version, id })
  setLength(reload, record.value, length)
}
