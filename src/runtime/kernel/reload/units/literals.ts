// Patches objects in place: literals, enums and JSON.
import type { UnitShape } from '../../../shapes.ts'
import type { Run, Unit } from '../../code/unit.ts'
import { isObject } from '../../errors.ts'
import { UNSET } from '../../modules/bindings.ts'
import type { Cause } from '../agenda.ts'
import { keyCause } from '../dependents/causes.ts'
import { notify, notifyValue } from '../dependents/notify.ts'
import { moveLast } from '../journal.ts'
import type { Reload } from '../reload.ts'
import { objectOf, pathsOf, propertyPlace, trailTo, valuesOf } from './places.ts'

export type Data = Record<string | symbol, unknown>

/** What a spread or a computed key gave. */
function entriesOf(run: Run): Data {
  return (run.baseline?.value ?? {}) as Data
}

function provides(part: Unit, key: string | symbol): boolean {
  return part.shape.kind === 'spread' ? Object.hasOwn(entriesOf(part.run), key) : part.shape.property === key
}

/** Whether a later part of the literal gives the same property. */
export function isOverridden(part: Unit, key: string | symbol): boolean {
  const later = part.parent!.parts.filter(
    ({ id, shape }) => id > part.id && (shape.kind === 'spread' || part.shape.kind === 'spread'),
  )
  return later.some((other) => provides(other, key))
}

/** Whether a literal's object is still there, and takes changes. A sealed one takes a new value for a property. */
export function isPatchable(literal: Unit, property?: string): boolean {
  const value = objectOf(literal)
  if (!isObject(value)) return false
  return (
    Object.isExtensible(value) ||
    (property !== undefined && Object.getOwnPropertyDescriptor(value, property)?.writable === true)
  )
}

/** State that is updated by copying takes a new property, as an instance takes a new field. */
export function addToDisplacing(reload: Reload, { parent, shape }: Unit, value: unknown): void {
  const [current] = valuesOf(parent!)
  const key = shape.property
  const lacksIt = key !== undefined && isRecord(current) && Object.isExtensible(current) && !(key in current)
  if (lacksIt) propertyPlace(current, key, shape.accessor).set(reload, value)
  else if (current !== objectOf(parent!) || parent!.parent) reportIfDisplaced(reload, parent!)
}

/** An edit inside a literal does not reach the object that the program has put in its place. */
export function reportIfDisplaced(reload: Reload, literal: Unit): void {
  if (literal.parent) return reportIfDisplaced(reload, literal.parent)
  if (literal.shape.kind !== 'literal' || objectOf(literal) === valuesOf(literal)[0]) return
  const reason = 'the program has put another value in it, which the edit to its initialiser has not changed'
  reload.markUnitStale(literal, reason)
}

function setProperty(reload: Reload, literal: Unit, key: string | symbol, value: unknown, half?: 'get' | 'set'): void {
  const place = propertyPlace(objectOf(literal), key, half)
  const before = place.get()
  const path = `${pathsOf(literal)[0]}.${String(key)}`
  place.set(reload, value)
  notifyValue(reload, literal.module, path, before, value === UNSET ? undefined : value, {
    trail: trailTo(literal, path),
  })
}

/** A property that has lost its part takes the value of a spread that also gives it, or else goes. */
function dropProperty(reload: Reload, literal: Unit, key: string | symbol, half?: 'get' | 'set'): void {
  const heir = literal.parts.findLast((part) => provides(part, key) && (!half || part.shape.kind === 'spread'))
  if (heir && heir.shape.kind !== 'spread') reload.agenda.taskFor(heir).action ??= 'reset'
  else setProperty(reload, literal, key, heir ? entriesOf(heir.run)[key] : UNSET, heir ? undefined : half)
}

export function removePart(reload: Reload, literal: Unit, { property, accessor }: UnitShape, run: Run): void {
  if (property !== undefined) return dropProperty(reload, literal, property, accessor)
  for (const key of Reflect.ownKeys(entriesOf(run))) dropProperty(reload, literal, key)
}

/** Applies the difference between what a spread gave and what it gives now. */
export function applySpread(reload: Reload, part: Unit, old: Run): void {
  const [before, after] = [entriesOf(old), entriesOf(part.run)]
  for (const key of Reflect.ownKeys(before)) if (!(key in after)) dropProperty(reload, part.parent!, key)
  for (const key of Reflect.ownKeys(after)) {
    const isSame = Object.hasOwn(before, key) && Object.is(before[key], after[key])
    if (!isSame && !isOverridden(part, key)) setProperty(reload, part.parent!, key, after[key])
  }
}

/** Puts a literal's properties in the order that a fresh start would give. The program's own additions come last. */
export function putInOrder(literal: Unit): void {
  const keys = literal.parts.flatMap(({ shape, run }) => shape.property ?? Reflect.ownKeys(entriesOf(run)))
  orderKeys(objectOf(literal) as object, [...new Set(keys)])
}

/** For a literal whose parts have changed places. Of two that give one property, the other may now be the later. */
export function reorder(reload: Reload, literal: Unit, formerOrder: Unit[]): void {
  const { module, parts, shape } = literal
  const object = objectOf(literal) as object
  const keys = Reflect.ownKeys(object)
  reload.journal.onRollback(() => orderKeys(object, keys))
  const kept = formerOrder.filter(({ version }) => version === literal.version)
  for (const key of parts.some((part) => part.shape.kind === 'spread') ? keys : []) {
    const [was, now] = [kept, parts].map((order) => order.findLast((part) => provides(part, key)))
    if (was && was !== now) dropProperty(reload, literal, key)
  }
  putInOrder(literal)
  const moved = Reflect.ownKeys(object).find((key, index) => key !== keys[index])
  if (moved === undefined) return
  const path = `${pathsOf(literal)[0]}.${String(moved)}`
  reload.note(module, `the order of ${shape.label}`, 'reset')
  notify(reload, module, path, { ...keyCause(module, path, 'keys'), label: `order of ${shape.label}` })
}

function orderKeys(object: object, wanted: (string | symbol)[]): void {
  const present = new Set(Reflect.ownKeys(object))
  const order = [...new Set([...wanted.filter((key) => present.has(key)), ...present])]
  const actual = [...present]
  const differs = order.findIndex((key, index) => key !== actual[index])
  if (differs >= 0) moveLast(object, order.slice(differs))
}

function isRecord(value: unknown): value is Data {
  return isObject(value) && Object.getPrototypeOf(value) === Object.prototype
}

export interface DataChange {
  /** `.a.b` */
  rest: string
  before: unknown
  after: unknown
  trail: Cause['trail']
}

/** Applies the difference between two versions of plain data to an object that the program may have changed since. */
export function mergeData(reload: Reload, live: Data, before: Data, after: Data): DataChange[] {
  const changes: DataChange[] = []
  const change = (key: string, value: unknown): void => {
    // In JSON, `__proto__` is a key like any other.
    if (key === '__proto__' && !Object.hasOwn(live, key)) reload.journal.set(live, key, undefined)
    const place = propertyPlace(live, key)
    changes.push({
      rest: `.${key}`,
      before: place.get(),
      after: value === UNSET ? undefined : value,
      trail: [[live, `.${key}`]],
    })
    place.set(reload, value)
  }
  for (const key of Object.keys(before)) if (!Object.hasOwn(after, key)) change(key, UNSET)
  for (const [key, value] of Object.entries(after)) {
    const [old, current] = [Object.hasOwn(before, key) ? before[key] : UNSET, live[key]]
    if (isRecord(old) && isRecord(value) && isRecord(current) && Object.isExtensible(current)) {
      for (const { rest, trail, ...inner } of mergeData(reload, current, old, value)) {
        changes.push({ ...inner, rest: `.${key}${rest}`, trail: [...trail, [live, `.${key}${rest}`]] })
      }
    } else if (
      old === UNSET ||
      !(Object.is(old, value) || (isObject(old) && JSON.stringify(old) === JSON.stringify(value)))
    ) {
      change(key, value)
    }
  }
  if (changes.length > 0) orderKeys(live, Object.keys(after))
  return changes
}
