// A variable that moves to another file with its initialiser keeps its value.
import type { UnitShape } from '../../../shapes.ts'
import type { Unit } from '../../code/unit.ts'
import { isObject } from '../../errors.ts'
import { UNSET } from '../../modules/bindings.ts'
import type { Module } from '../../modules/module.ts'
import type { Reload } from '../reload.ts'
import { valuesOf, setValues } from '../units/places.ts'

/** A function inside the old value would never see an edit again. */
function canMove({ kind, sites, parts }: UnitShape): boolean {
  return (kind === 'value' || kind === 'literal') && sites.length === 0 && parts.every(canMove)
}

function isSameText(old: UnitShape, next: UnitShape): boolean {
  return (
    old.key === next.key &&
    old.hash === next.hash &&
    old.parts.length === next.parts.length &&
    old.parts.every((part, index) => isSameText(part, next.parts[index]!))
  )
}

/** One `const cache = new Map()` is much like another. It has moved if its name leads there, or its users have moved too. */
function hasMovedTo(reload: Reload, old: Unit, home: Module): boolean {
  const { module, shape } = old
  const name = shape.names[0]!
  const link = module.state.imports.get(name)
  const seen = link ? module.follow(link) : module.lookUp(name, false)
  if (seen === home.scope.binding(name)) return true
  const hasSwitched = (importer: Module): boolean =>
    importer.state.imports.get(name)?.from === home &&
    [...(reload.replaced.imports.get(importer)?.values() ?? [])].includes(module)
  if ([...home.importers].some(hasSwitched)) return true
  const users = old.version.readersOf(name).flatMap(({ unit }) => unit.names)
  return users.some((user) => !module.scope.owns(user) && home.scope.owns(user))
}

/** Call it once the new `units` have their first values. */
export function carryMovedVariables(reload: Reload, units: readonly Unit[]): void {
  for (const unit of units) {
    const { shape, module } = unit
    const olds = reload.removedVariables.filter(
      (old) =>
        old.module !== module && isSameText(old.shape, shape) && canMove(shape) && hasMovedTo(reload, old, module),
    )
    if (olds.length !== 1) continue
    const values = valuesOf(olds[0]!)
    // A constant that holds no state of its own is better computed afresh.
    if (values.includes(UNSET) || (shape.declaration === 'const' && (shape.alias || !values.some(isObject)))) continue
    setValues(reload, unit, values, valuesOf(unit), true)
    if (unit.run.baseline) unit.run.baseline = olds[0]!.run.baseline
    reload.leftBehind.delete(shape.label)
  }
}
