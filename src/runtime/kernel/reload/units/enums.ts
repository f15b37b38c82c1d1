import type { UnitShape } from '../../../shapes.ts'
import { evaluatePiece } from '../../code/chunk.ts'
import type { Unit } from '../../code/unit.ts'
import { isObject } from '../../errors.ts'
import type { Module } from '../../modules/module.ts'
import { notifyValue } from '../dependents/notify.ts'
import type { Reload } from '../reload.ts'
import { type Data, mergeData } from './literals.ts'
import { valuesOf } from './places.ts'

/** Patches an enum's object. What a namespace or another declaration of the same name put there stays. */
export function mergeEnum(reload: Reload, unit: Unit, live: Data, members: Data, isWhole = false): void {
  const { module, shape } = unit
  const name = shape.names[0]!
  const isMerged = !isWhole && module.units.some((other) => other !== unit && other.shape.key === shape.key)
  const isOwn = (key: string): boolean =>
    (!isMerged || key in members || Object.hasOwn(members, String(live[key]))) &&
    !isObject(live[key]) &&
    !module.scope.declarationOf(`${name}/${key}`)
  const before = Object.fromEntries(Object.entries(live).filter(([key]) => isOwn(key)))
  for (const change of mergeData(reload, live, before, members)) {
    const isRenumbered = typeof change.before === 'number' && typeof change.after === 'number'
    if (isRenumbered)
      reload.note(
        module,
        `${shape.label}${change.rest} (${change.before as number} → ${change.after as number})`,
        'reset',
      )
    notifyValue(reload, module, name + change.rest, change.before, change.after, { trail: change.trail })
  }
}

/** One of an enum's declarations is gone: its members are those that none of the `remaining` gives. */
export function dropEnumMembers(reload: Reload, module: Module, remaining: UnitShape[]): void {
  const units = remaining.map(({ id }) => module.state.version.unitOf(id))
  const [live] = valuesOf(units[0]!)
  const members = units.map((unit) => evaluatePiece<() => [Data]>(unit.version, { type: 'unit', id: unit.id })()[0])
  if (isObject(live) && Object.isExtensible(live))
    mergeEnum(reload, units[0]!, live, Object.assign({}, ...members), true)
}
