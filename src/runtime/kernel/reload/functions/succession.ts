// A constructor function that is rewritten as a class keeps its identity: it stays in front, and inherits from the class.
import type { Callable } from '../../../ports.ts'
import type { ClassShape } from '../../../shapes.ts'
import { evaluatePiece, type Occurrence } from '../../code/chunk.ts'
import type { Constructor } from '../../code/class-record.ts'
import type { Unit } from '../../code/unit.ts'
import { findInstances } from '../classes/instances.ts'
import { inheritFields } from '../classes/superclass.ts'
import type { Reload } from '../reload.ts'
import { setBody, setLength } from './bodies.ts'

/** The site of `value`, if that is a function that can stand in front of the class which `unit` now declares. */
export function predecessorOf(reload: Reload, unit: Unit, value: unknown): Occurrence | undefined {
  const site = reload.runtime.chunks.siteOf(value)
  const entry = site?.chunk.compiled.sites[site.index]
  if (unit.shape.kind !== 'class' || unit.parent || entry?.form !== 'function' || entry.kind !== 'sync' || entry.offers)
    return undefined
  // A private static member would be on the class, and the code would look for it on the function.
  const { members, decorators } = unit.shape.sites[0] as ClassShape
  return decorators || members.some(({ isStatic, name }) => isStatic && name.startsWith('#')) ? undefined : site
}

export function succeed(reload: Reload, unit: Unit, front: Constructor, { chunk, index }: Occurrence): void {
  const { version, id } = unit
  const { chunks, realm, tracer } = reload.runtime
  const make = evaluatePiece<() => [Constructor]>(version, { type: 'unit', id, nameless: true })
  const [Class] = tracer.within(unit.run, make)
  function construct(this: unknown, ...args: unknown[]): object {
    if (!(this instanceof front)) throw new TypeError(`Class constructor ${front.name} cannot be invoked without 'new'`)
    return Reflect.construct(Class, args, (Object.getPrototypeOf(this) as object).constructor) as object
  }
  const instances = findInstances(realm, front.prototype)
  for (const key of Reflect.ownKeys(front.prototype))
    if (key !== 'constructor') reload.journal.remove(front.prototype, key)
  for (const key of Object.keys(front)) if (Object.hasOwn(Class, key)) reload.journal.remove(front, key)
  reload.journal.setPrototype(front, Class)
  reload.journal.setPrototype(front.prototype, Class.prototype)
  setBody(reload, chunk.table, index, { call: construct as Callable, version, id: unit.shape.sites[0]!.id })
  setLength(reload, front, Class.length)
  const record = chunks.records.get(Class)!
  reload.instancesByClass.set(Class.prototype, instances)
  inheritFields(reload, record, Class)
}
