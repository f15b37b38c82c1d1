// Runs one unit in a running module, and stores what it gives.
import type { Change } from '../../reports.ts'
import { evaluatePiece } from '../code/chunk.ts'
import type { Constructor } from '../code/class-record.ts'
import type { Run, Unit } from '../code/unit.ts'
import { isObject } from '../errors.ts'
import { UNSET } from '../modules/bindings.ts'
import { assignedValues, notifyAssigned } from './assignments.ts'
import { notifyValue } from './dependents.ts'
import { disposeIfRejected, disposeReplaced, madeBy } from './disposal.ts'
import { restart } from './effects.ts'
import { mergeEnum } from './enums.ts'
import { addToDisplacing, applySpread, isOverridden, isPatchable, putInOrder } from './literals.ts'
import { objectOf, placesOf, propertyPlace, recordOf, setValues, valuesOf } from './places.ts'
import type { Reload, Steps } from './reload.ts'
import { reportIfNotRestarted } from './remembered.ts'
import { reportOrphans } from './removed.ts'
import { predecessorOf, succeed } from './succession.ts'
import { watchingVariables } from './variables.ts'

export type Runner = () => unknown[] | Promise<unknown[]>

/** A function that runs a unit and returns its values. It stores nothing. */
export function runnerOf(unit: Unit, checked = false): Runner {
  const { version, id, parent, shape } = unit
  if (parent?.shape.kind === 'class') {
    const record = recordOf(parent)!
    const initialise = evaluatePiece<() => unknown>(version, { type: 'initialiser', id, checked }, record)
    return () => [initialise.call(record.value)]
  }
  if (shape.kind === 'namespace') return () => [{}]
  const run = evaluatePiece<Runner>(version, { type: 'unit', id, checked })
  const { property, accessor } = shape
  if (property === undefined) return run
  const pick = (holders: unknown[]): unknown[] => {
    // `super` in a new method looks through the object that it was written in.
    if (shape.kind === 'function') Object.setPrototypeOf(holders[0], Object.getPrototypeOf(objectOf(parent!)) as object)
    return [propertyPlace(holders[0], property, accessor).get()]
  }
  return shape.awaits ? () => (run() as Promise<unknown[]>).then(pick) : () => pick(run() as unknown[])
}

function* compute(reload: Reload, unit: Unit, runner: Runner): Steps<unknown[]> {
  const { tracer } = reload.runtime
  const run = (): ReturnType<Runner> => tracer.within(unit.version.isTyped ? undefined : unit.run, runner)
  const result = unit.version.isTyped || reload.isFirstRun ? run() : watchingVariables(reload, unit.module, run)
  if (!unit.shape.awaits || !(result instanceof Promise)) return result as unknown[]
  return (yield result.finally(() => tracer.switchTo(undefined))) as unknown[]
}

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

/** A property that an earlier run made non-configurable stays so, although a fresh start would have no trouble. */
function isBlockedByEarlierRun(reload: Reload, old: Run, error: unknown): error is TypeError {
  const isRepeat = reload.hasRemovedStatement || reload.cause !== 'save' || old.ran.size > 0
  return isRepeat && error instanceof TypeError && error.message.startsWith('Cannot redefine property')
}

function* runStatement(reload: Reload, unit: Unit, action: Change['action'], runner: Runner, old: Run): Steps {
  const { module, shape, version } = unit
  if (version.isTyped) return void ([reload.result] = yield* compute(reload, unit, runner))
  const [assigned, exported] = [assignedValues(unit), module.commonJs?.exports]
  try {
    yield* compute(reload, unit, runner)
  } catch (error) {
    if (!isBlockedByEarlierRun(reload, old, error)) throw error
    const reason = `it cannot run again, since a property that it defines is not configurable: ${error.message}`
    return reload.markUnitStale(unit, reason, { command: () => undefined })
  }
  reload.note(module, shape.label, action)
  notifyAssigned(reload, unit, assigned)
  reportIfNotRestarted(reload, unit)
  // A wrapper, such as that of a UMD file, has built the whole file anew.
  if (module.state.format === 'commonjs' && module.exports !== exported) {
    notifyValue(reload, module, 'module.exports', exported, module.exports, { writer: unit })
    reload.leaveBehind('module.exports', [exported])
    reportOrphans(reload, exported, module.exports)
  }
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
  if (shape.kind === 'statement') return yield* runStatement(reload, unit, action, runner ?? runnerOf(unit), old)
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
  if (isInLiteral && action === 'added') addToDisplacing(reload, unit, values[0])
  if (isInLiteral && (action === 'added' || shape.kind === 'spread')) putInOrder(parent)
  if (saved?.stale) reload.markStale(unit, saved.stale)
  const wasValue = ['value', 'literal'].includes(old.kind ?? shape.kind)
  if (action === 'added' || !wasValue) return
  const disposed = !wasAlias && disposeReplaced(reload, unit, owned, [...made, ...handles])
  const isKept = !disposed && !hadEffects && !before.includes(UNSET)
  if (isKept && action === 'reset' && !wasAlias && !parent) reload.leaveBehind(shape.label, before)
  if (isKept && !wasAlias && !saved) reportOrphans(reload, before[0], values[0])
  if (!reload.replaced.units.has(unit))
    reload.replaced.units.set(unit, isKept ? { values: before, run: old, stale } : undefined)
}
