// Where a unit's value is kept: in variables, in a property of a literal, in a static field, or in `exports`.
import { evaluatePiece } from '../../code/chunk.ts'
import type { ClassRecord } from '../../code/class-record.ts'
import type { Unit } from '../../code/unit.ts'
import { isObject } from '../../errors.ts'
import { peek, UNSET, type Binding } from '../../modules/bindings.ts'
import type { Cause } from '../agenda.ts'
import { staticPrivate } from '../classes/privates.ts'
import { notifyValue } from '../dependents/notify.ts'
import type { Reload } from '../reload.ts'

export interface Place {
  /** `UNSET` if nothing is there. */
  get(): unknown
  set(reload: Reload, value: unknown): void
}

function bindingPlace(binding: Binding): Place {
  return {
    get: () => peek(binding),
    set(reload, value) {
      const previous = peek(binding)
      reload.journal.onRollback(() => binding.set(previous))
      binding.set(value)
    },
  }
}

function prototypePlace(holder: object): Place {
  return {
    get: () => Object.getPrototypeOf(holder) as unknown,
    set: ({ journal }, value) => journal.setPrototype(holder, value === UNSET ? Object.prototype : (value as object)),
  }
}

export function propertyPlace(holder: unknown, key: string | symbol, half?: 'get' | 'set'): Place {
  if (key === '__proto__' && isObject(holder) && !Object.hasOwn(holder, key)) return prototypePlace(holder)
  return {
    get() {
      const descriptor = isObject(holder) ? Object.getOwnPropertyDescriptor(holder, key) : undefined
      return descriptor ? descriptor[half ?? 'value'] : UNSET
    },
    set({ journal }, value) {
      const object = holder as object
      const other = half && Object.getOwnPropertyDescriptor(object, key)?.[half === 'get' ? 'set' : 'get']
      if (value === UNSET && !other) journal.remove(object, key)
      else if (!half) journal.set(object, key, value)
      else
        journal.define(object, key, {
          [half]: value === UNSET ? undefined : value,
          enumerable: true,
          configurable: true,
        })
    },
  }
}

export function staticPlace(record: ClassRecord, key: string | symbol): Place {
  const isPrivate = typeof key === 'string' && key.startsWith('#')
  return isPrivate ? bindingPlace(staticPrivate(record, key)) : propertyPlace(record.value, key)
}

/** The class that is a unit's value, whatever a decorator has put in its variable. */
export function recordOf(unit: Unit): ClassRecord | undefined {
  return unit.version.identityOf(unit.shape.sites[0]!.id).records.at(-1)
}

function targetPlace({ module }: Unit, [root, ...keys]: string[]): Place {
  const { commonJs, scope } = module
  const start = root === 'module' ? commonJs : root === 'exports' ? commonJs?.exports : peek(scope.sourceOf(root!))
  const holder = keys.slice(0, -1).reduce<unknown>((object, key) => (isObject(object) ? object[key] : undefined), start)
  const key = keys.at(-1)!
  const own = propertyPlace(holder, key)
  const isPlain = !isObject(holder) || !(key in holder) || 'value' in (findDescriptor(holder, key) ?? {})
  return isPlain ? own : setterPlace(holder, key)
}

export function findDescriptor(object: object | null, key: string | symbol): PropertyDescriptor | undefined {
  return object
    ? (Object.getOwnPropertyDescriptor(object, key) ?? findDescriptor(Object.getPrototypeOf(object) as object, key))
    : undefined
}

/** Such as `socket.onmessage`, which has to be assigned. */
function setterPlace(holder: Record<string, unknown>, key: string): Place {
  return {
    get: () => holder[key],
    set: ({ journal }, value) => journal.assign(holder, key, value === UNSET ? undefined : value),
  }
}

function memberPlace(unit: Unit, parent: Unit): Place[] {
  const record = recordOf(parent)
  // A removed member is still in the old text, which its class has left.
  const site = unit.version.index.units.get(unit.id)!.parent!.sites[0]!
  const member = site.type === 'class' ? site.members.find(({ id }) => id === unit.id) : undefined
  if (!record || !member) return []
  const { id, computed, storage, name } = member
  return [
    staticPlace(
      record,
      computed && !storage ? evaluatePiece(unit.version, { type: 'key', id }, record) : (storage ?? name),
    ),
  ]
}

export function placesOf(unit: Unit): Place[] {
  const { shape, parent, module } = unit
  if (shape.target) return [targetPlace(unit, shape.target)]
  if (!parent) return shape.names.map((name) => bindingPlace(module.scope.binding(name)))
  if (shape.property === undefined) return []
  if (parent.shape.kind === 'class') return memberPlace(unit, parent)
  return [propertyPlace(objectOf(parent), shape.property, shape.accessor)]
}

export function valuesOf(unit: Unit): unknown[] {
  return placesOf(unit).map((place) => place.get())
}

/** The object that a literal made, even if the program has since pointed its variable at another. */
export function objectOf(literal: Unit): unknown {
  return literal.parent || !literal.run.baseline ? valuesOf(literal)[0] : literal.run.baseline.value
}

/** How the module's code reads each of a unit's values. */
export function pathsOf(unit: Unit): string[] {
  const { shape, parent } = unit
  if (shape.target) return [shape.target.join('.')]
  if (!parent) return shape.names
  if (shape.property?.startsWith('#')) return [shape.property]
  return [shape.property === undefined ? pathsOf(parent)[0]! : `${pathsOf(parent)[0]}.${shape.property}`]
}

/** The objects that hold something at `path`, from `holder` outwards. */
export function trailTo(holder: Unit | undefined, path: string): Cause['trail'] {
  if (!holder) return []
  return [[valuesOf(holder)[0], path.slice(pathsOf(holder)[0]!.length)], ...trailTo(holder.parent, path)]
}

/** Stores a unit's values, and tells what depends on those that differ. */
export function setValues(
  reload: Reload,
  unit: Unit,
  values: unknown[],
  before = valuesOf(unit),
  isRestored = false,
): void {
  const paths = pathsOf(unit)
  placesOf(unit).forEach((place, index) => {
    const path = paths[index]!
    place.set(reload, values[index])
    notifyValue(reload, unit.module, path, before[index], values[index], {
      trail: trailTo(unit.parent, path),
      isRestored,
      definer: unit.shape.target && unit,
    })
  })
}

/** Takes back what a removed assignment or namespace member had made. */
export function removeValue(reload: Reload, unit: Unit): void {
  const { shape, module } = unit
  if (shape.namespace && !shape.namespace.exported) return
  // Without the assignment, the file exports the object that it was given at the start.
  const vacant = shape.key === 'module.exports' ? module.self : unit.underlying ? unit.underlying.value : UNSET
  const [places, paths] = [placesOf(unit), pathsOf(unit)]
  places.forEach((place, index) => {
    const before = place.get()
    if (before === UNSET) return
    place.set(reload, vacant)
    const after = vacant === UNSET ? undefined : vacant
    reload.afterBodies.push(() => notifyValue(reload, module, paths[index]!, before, after))
  })
}
