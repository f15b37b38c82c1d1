// What a top-level function or class needs, beyond its new code, to stay the same object through an edit.
import { addedSteps } from '../../../plan/class-changes.ts'
import { DEFAULT_LOCAL, type FunctionShape, type UnitShape } from '../../../shapes.ts'
import type { Unit } from '../../code/unit.ts'
import { isObject } from '../../errors.ts'
import { populationOf } from '../classes/instances.ts'
import type { Reload } from '../reload.ts'
import { recordOf, valuesOf } from '../units/places.ts'
import { retouch } from './bodies.ts'

function nameOf({ sites, names, property }: UnitShape): string | undefined {
  const variable = names[0] === DEFAULT_LOCAL ? 'default' : names[0]
  return sites[0]!.ownName ?? property ?? variable
}

function rename(reload: Reload, value: unknown, from: string | undefined, to: string | undefined): void {
  const own = isObject(value) ? Object.getOwnPropertyDescriptor(value, 'name') : undefined
  if (own?.configurable && own.value === from && to !== undefined && to !== from)
    reload.journal.define(value as object, 'name', { value: to })
}

/** A function that is written as a constructor gives its instances the fields that it has come to assign. */
function addAssignedFields(reload: Reload, unit: Unit, old: FunctionShape, value: unknown): void {
  const { version, shape, module } = unit
  const identity = version.identityOf(shape.sites[0]!.id)
  const steps = addedSteps(old, shape.sites[0]!)
  if (steps.length === 0 || reload.runtime.chunks.siteOf(value)?.identity !== identity) return
  const { prototype } = value as { prototype: unknown }
  if (!isObject(prototype)) return
  reload.fieldWork.push({
    scope: module.scope,
    version,
    of: populationOf(reload, identity, prototype),
    fields: [],
    steps,
    assigns: true,
  })
}

export function keepDefinition(reload: Reload, unit: Unit, old: UnitShape): void {
  const { version, shape } = unit
  reload.afterBodies.push(() => {
    const [value] = valuesOf(unit)
    rename(reload, shape.kind === 'class' ? recordOf(unit)?.value : value, nameOf(old), nameOf(shape))
    if (shape.kind === 'class') return
    retouch(reload, value, version.identityOf(shape.sites[0]!.id))
    addAssignedFields(reload, unit, old.sites[0] as FunctionShape, value)
  })
}
