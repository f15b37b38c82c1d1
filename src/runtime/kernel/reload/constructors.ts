import { functionOf } from '../../plan/class-changes.ts'
import type { Callable } from '../../ports.ts'
import type { ClassShape } from '../../shapes.ts'
import { evaluatePiece } from '../code/chunk.ts'
import type { ClassRecord, Constructor } from '../code/class-record.ts'
import { setBody, setLength } from './bodies.ts'
import type { Reload } from './reload.ts'

/** Has the class's first constructor hand over to the newest one. The compiler's `emit/constructors.ts` is the other half. */
export function replaceConstructor(reload: Reload, record: ClassRecord): void {
  const { version, id } = record.identity
  const shape = record.identity.shape as ClassShape
  const { length, captures } = functionOf(shape, shape.construction)
  const first = record.firstShape
  // The fields that the first version defines can stay for as long as they come in the same order.
  const defined = first.heritage || !shape.heritage ? first.layout : []
  const differs = defined.findIndex((name, index) => name !== shape.layout[index])
  const [kept, dropped] = differs < 0 ? [defined, []] : [defined.slice(0, differs), defined.slice(differs)]
  const asMethod = !first.heritage && !shape.heritage && !captures.includes('own new.target')
  const piece = { type: 'construction', id, asMethod, kept, dropped, stamps: record.layers.length > 0 } as const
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
