// Runs one unit in a running module, and stores what it gives.
import type { Change } from '../../../reports.ts'
import type { Constructor } from '../../code/class-record.ts'
import type { Run, Unit } from '../../code/unit.ts'
import { isObject } from '../../errors.ts'
import { UNSET } from '../../modules/bindings.ts'
import { reportOrphans } from '../compare/removed.ts'
import { hasFixedRoutes, isApp } from '../dependents/web-apps.ts'
import { notifyWrites } from '../dependents/writes.ts'
import { predecessorOf, succeed } from '../functions/succession.ts'
import type { Reload, Steps } from '../reload.ts'
import { carryExports } from './common-js.ts'
import { type Runner, runnerOf, compute } from './compute.ts'
import { disposeIfRejected, disposeReplaced, madeBy } from './disposal.ts'
import { restart } from './effects.ts'
import { mergeEnum } from './enums.ts'
import { addToDisplacing, applySpread, isOverridden, isPatchable, putInOrder } from './literals.ts'
import { placesOf, setValues, valuesOf } from './places.ts'
import { runStatement } from './run-statement.ts'

function store(reload: Reload, unit: Unit, values: unknown[], before: unknown[], old: Run, isRestored: boolean): void {
  const { kind, property } = unit.shape
  const [current] = before
  if (kind === 'namespace' && isObject(current)) return
  if (kind === 'enum' && (old.kind ?? kind) === kind && isObject(current) && Object.isExtensible(current)) {
    return mergeEnum(reload, unit, current, values[0] as Record<string, unknown>)
  }
  if (unit.parent?.shape.kind !== 'literal' || !isOverridden(unit, property!))
    setValues(reload, unit, values, before, isRestored)
}

export function* runUnit(reload: Reload, unit: Unit, action: Change['action'], runner?: Runner): Steps {
  const { shape, parent, module } = unit
  const isInLiteral = parent?.shape.kind === 'literal'
  if (isInLiteral && !isPatchable(parent, shape.property)) return yield* runUnit(reload, parent, 'reset')
  const saved = reload.restoring?.units.get(unit)
  const [old, before] = [unit.run, valuesOf(unit)]
  const stale = reload.runtime.stale.entries.get(unit)
  const handles = unit.activeEffects.map(({ handle }) => handle)
  const wasAlias = old.wasAlias ?? (shape.alias && shape.reads.length > 0)
  const madeInside = (): unknown[] => (shape.kind === 'literal' ? madeBy(unit.parts) : [])
  const owned = [...before, ...(old.madeInside ?? madeInside())]
  const { family } = unit
  const hadEffects = family.map((each) => restart(reload, each, each === unit ? saved?.run : undefined)).includes(true)
  for (const each of family) reload.agenda.done.add(each)
  const predecessor = predecessorOf(reload, unit, before[0])
  if (predecessor) {
    reload.note(module, shape.label, 'rebound')
    return succeed(reload, unit, before[0] as Constructor, predecessor)
  }
  if (shape.kind === 'statement') return yield* runStatement(reload, unit, action, runner ?? runnerOf(unit))
  // A decorated class sets its own variable while it is being made.
  if (shape.kind === 'class' && !parent)
    for (const place of placesOf(unit)) if (place.get() !== UNSET) place.set(reload, place.get())
  const values = saved?.values ?? (yield* compute(reload, unit, runner ?? runnerOf(unit)))
  if (!unit.version.isTyped && shape.kind !== 'namespace') reload.note(module, shape.label, action)
  reload.result = undefined
  const made = [...values, ...madeInside()]
  if (!saved) disposeIfRejected(reload, unit, made, owned)
  if (!saved && (parent || shape.kind === 'literal')) unit.run.baseline = { value: values[0] }
  if (shape.kind === 'spread') applySpread(reload, unit, old)
  else store(reload, unit, values, before, old, saved !== undefined)
  if (!saved && action !== 'recomputed') for (const each of unit.family) notifyWrites(reload, each)
  if (shape.key === 'module.exports') carryExports(reload, unit, before[0])
  if (shape.target && action === 'added' && before[0] !== UNSET) unit.underlying = { value: before[0] }
  if (isInLiteral && action === 'added') addToDisplacing(reload, unit, values[0])
  if (isInLiteral && (action === 'added' || shape.kind === 'spread')) putInOrder(parent)
  if (saved?.stale) reload.markStale(unit, saved.stale)
  const wasValue = ['value', 'literal'].includes(old.kind ?? shape.kind)
  if (action === 'added' || !wasValue) return
  const disposed = !wasAlias && disposeReplaced(reload, unit, owned, [...made, ...handles])
  const isKept = !disposed && !hadEffects && !before.includes(UNSET)
  // Each edit to a route rebuilds such an app, and an undo only builds another.
  const isRebuiltApp = isApp(before[0]) && hasFixedRoutes(before[0])
  if (isKept && action === 'reset' && !wasAlias && !isRebuiltApp) reload.leaveBehind(shape.label, before, old.text)
  if (isKept && !wasAlias && !saved) reportOrphans(reload, before[0], values[0])
  // An undo recomputes an alias, since what it named may have been disposed.
  if (!reload.replaced.units.has(unit) && !(wasAlias && action === 'recomputed'))
    reload.replaced.units.set(unit, isKept ? { values: before, run: old, stale } : undefined)
}
