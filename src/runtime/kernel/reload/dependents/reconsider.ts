// What becomes of a unit that was built from something that has changed: it is recomputed, run again, or stale.
import { isFieldLike } from '../../../plan/class-changes.ts'
import { isWithin } from '../../../plan/reads.ts'
import { Identity } from '../../code/identity.ts'
import { Probe } from '../../code/probe.ts'
import type { Run, Unit } from '../../code/unit.ts'
import { isObject } from '../../errors.ts'
import { rerunAction, type Concern } from '../agenda.ts'
import { followComputedKeys } from '../classes/computed-keys.ts'
import { heritageOf, setSuperclass } from '../classes/superclass.ts'
import type { Reload, Remedy, Steps } from '../reload.ts'
import { assignedValues } from '../units/assignments.ts'
import { runnerOf, type Runner } from '../units/compute.ts'
import { pathsOf, recordOf, valuesOf } from '../units/places.ts'
import { runUnit } from '../units/run-unit.ts'
import { notify } from './notify.ts'
import { tryOut, cacheBehind } from './remembered.ts'
import { followsReplacedApp } from './web-apps.ts'
import { isOverwrittenLater } from './writes.ts'

const LISTED = 3
const LOSES_STATE = ', and rebuilding it would lose its state'

function markStale(reload: Reload, unit: Unit, concerns: Concern[], why: string, remedy: Remedy = {}): void {
  const causes = concerns.map(({ cause }) => cause).filter(({ isMinor }) => !isMinor)
  if (causes.length === 0) return
  const originals = new Map(reload.runtime.stale.entries.get(unit)?.originals)
  for (const { key, before, after } of new Set(causes)) {
    if (!originals.has(key)) originals.set(key, before)
    else if (Object.is(originals.get(key), after)) originals.delete(key)
  }
  if (originals.size === 0) return reload.clearStale(unit)
  const labels = [...new Set(causes.map(({ label }) => label))]
  const names = labels.slice(0, LISTED).join(', ') + (labels.length > LISTED ? ' and more' : '')
  const ranOldCode = unit.shape.kind === 'statement' && causes.some(({ isCode }) => isCode)
  const isLooping = causes.some(({ key }) => key instanceof Identity && key.openLoops > 0) && unit.run.openLoops > 0
  const reason = ranOldCode
    ? `it ${isLooping ? 'is still in a loop of' : 'has already finished running'} the old ${names}, so the edit has not taken effect there`
    : `${unit.shape.kind === 'statement' ? 'it ran with' : 'built from'} the old ${names}${why}`
  // Running it again ends the old loop only by ending the timer or listener that it waits for.
  const wouldDouble = isLooping && unit.run.effects.every(({ kind }) => kind !== 'timer' && kind !== 'listener')
  reload.markUnitStale(unit, reason, { originals, ...(wouldDouble ? { command: () => undefined } : remedy) })
}

/** Whether the methods of the object's class that a statement ran all leave the object as it is. */
function onlyAsks({ ran }: Run, object: unknown): boolean {
  const isItsMethod = ({ parent }: Identity): boolean =>
    parent?.shape.type === 'class' &&
    parent.records.some(({ value }) => Object.prototype.isPrototypeOf.call(value.prototype, object as object))
  const methods = [...ran.keys()].filter(isItsMethod)
  return (
    methods.length > 0 &&
    ![...ran.keys()].some(({ shape }) => shape.type === 'function' && (shape.touchesThis || shape.setsUpParameter))
  )
}

/** Whether it set up an object that has been replaced, and so has to set up the new one. */
function setsUpReplaced({ shape, run }: Unit, concerns: Concern[]): boolean {
  // Asking for a function's shape outlines its file.
  if (concerns.every(({ path, cause }) => path === undefined || cause.isMinor)) return false
  const setsUpArguments =
    shape.passes.length > 0 &&
    [...run.ran.keys()].some(({ shape }) => shape.type === 'function' && shape.setsUpParameter)
  const subjects = setsUpArguments ? [...shape.setsUp, ...shape.passes] : shape.setsUp
  return concerns.some(({ cause, path }) => {
    if (path === undefined || cause.isRestored || cause.isMinor || onlyAsks(run, cause.after)) return false
    return subjects.some(
      (subject) => isWithin(subject, path) && (isObject(cause.after) || shape.assigns.includes(path)),
    )
  })
}

/** Whether all that it did can be ended and started again. */
function canRestart(unit: Unit, concerns: Concern[], values: unknown[]): boolean {
  const handles = unit.activeEffects.map(({ handle }) => handle)
  const isNamed = concerns.some(({ path, cause }) => path !== undefined && !cause.isMinor)
  return isNamed && handles.length > 0 && values.every((value) => !isObject(value) || handles.includes(value))
}

/** Passes a change on through a variable that merely points at the patched object. Returns the other concerns. */
function followAliases(reload: Reload, unit: Unit, concerns: Concern[], values: unknown[]): Concern[] {
  const paths = unit.shape.kind === 'statement' ? unit.shape.assigns : pathsOf(unit)
  return concerns.filter(({ cause }) => {
    const holding = values.map((value, index) => {
      const rest = cause.trail.find(([container]) => container === value && isObject(value))?.[1]
      if (rest !== undefined)
        notify(reload, unit.module, paths[index] + rest, { ...cause, isMinor: cause.listed !== undefined })
      return rest !== undefined
    })
    return holding.length === 0 || holding.includes(false)
  })
}

/** Nothing can be lost by replacing a primitive, or an object that nobody can have changed. */
function isImmutable(value: unknown, depth = 0): boolean {
  if (!isObject(value)) return typeof value !== 'symbol' || Symbol.keyFor(value) !== undefined
  const prototype: unknown = Object.getPrototypeOf(value)
  if (prototype === RegExp.prototype) return value.lastIndex === 0 && Reflect.ownKeys(value).length === 1
  if (depth > 8 || !Object.isFrozen(value) || ![Object.prototype, Array.prototype, null].includes(prototype as null))
    return false
  return depth === 0 || Object.values(value).every((each) => isImmutable(each, depth + 1))
}

/** Why a value that could be recomputed without a side effect is kept all the same, if it is. */
function reasonToKeep(unit: Unit, values: unknown[], fresh: unknown[], again: unknown[]): string | undefined {
  const { declaration, alias, kind, makesObjects } = unit.shape
  const { baseline } = unit.run
  if (kind === 'enum' || kind === 'spread') return undefined
  if (declaration === 'let' || declaration === 'var') return ', and a variable keeps its value'
  if (isOverwrittenLater(unit)) return ', and a later statement has changed what it reads'
  if (baseline && !Object.is(baseline.value, values[0])) return ', and the program has changed it since'
  const losesNothing = (value: unknown, index: number): boolean =>
    alias || isImmutable(value) || (!makesObjects && isObject(fresh[index]) && fresh[index] === again[index])
  return values.every(losesNothing) ? undefined : LOSES_STATE
}

/** Whether a value has vanished behind a statement that is stale, and that a fresh start would have run first. */
function awaitsSetUp({ madeStale }: Reload, { module, id }: Unit, values: unknown[], fresh: unknown[]): boolean {
  return (
    values.some((value, index) => isObject(value) && fresh[index] === undefined) &&
    module.units.some((it) => it.id < id && it.shape.kind === 'statement' && madeStale.has(it))
  )
}

function* reconsiderValue(reload: Reload, unit: Unit, all: Concern[]): Steps {
  const values = valuesOf(unit)
  const concerns = followAliases(reload, unit, all, values)
  if (concerns.length === 0) return
  if (canRestart(unit, concerns, values)) return yield* runUnit(reload, unit, 'ran')
  const { alias, makesObjects, kind } = unit.shape
  const holdsState = kind === 'value' && !alias && values.some((value) => !isImmutable(value))
  // Trying it would only cost time.
  if (holdsState && (makesObjects || concerns.every(({ cause }) => cause.isMinor && !values.includes(cause.before)))) {
    return markStale(reload, unit, concerns, LOSES_STATE)
  }
  const { tracer } = reload.runtime
  const runner = unit.shape.awaits ? undefined : (runnerOf(unit) as Runner & (() => unknown[]))
  if (!runner || !(tracer.isPure(runner) || new Probe(reload.runtime).passes(runnerOf(unit, true)))) {
    // What `import()` gave is stale only if it is the very value that was replaced.
    const held = concerns.map((it) =>
      values.includes(it.cause.before) ? { cause: { ...it.cause, isMinor: false } } : it,
    )
    return markStale(reload, unit, held, ', and computing it again might have side effects')
  }
  const trial = tryOut(reload, unit, runner)
  const [fresh, again] = [trial.values, runner()] as [unknown[], unknown[]]
  const isUnchanged = values.length > 0 && values.every((value, index) => Object.is(value, fresh[index]))
  const cache = cacheBehind(concerns, trial, isUnchanged)
  if (cache) return markStale(reload, unit, concerns, ', whose result a cache still holds', cache)
  if (isUnchanged) return reload.clearStale(unit)
  const { baseline } = unit.run
  if (baseline && Object.is(baseline.value, fresh[0])) return reload.clearStale(unit)
  const reason = awaitsSetUp(reload, unit, values, fresh)
    ? ', and what sets it up is stale'
    : reasonToKeep(unit, values, fresh, again)
  if (reason === undefined) return yield* runUnit(reload, unit, 'recomputed', runner)
  const isSure = unit.shape.alias || fresh.every((value) => !isObject(value))
  markStale(
    reload,
    unit,
    isSure ? concerns.map(({ cause }) => ({ cause: { ...cause, isMinor: false } })) : concerns,
    reason,
  )
}

function reconsiderClass(reload: Reload, unit: Unit, all: Concern[]): void {
  const record = recordOf(unit)
  const site = unit.shape.sites[0]!
  if (!record || site.type !== 'class') return
  const concerns = followAliases(reload, unit, all, [Object.getPrototypeOf(record.value)])
  if (concerns.length === 0) return
  const heritage = site.heritage ? heritageOf(record) : undefined
  const isKnown = !heritage || (reload.runtime.tracer.isPure(heritage) && heritage() === heritage())
  const isMoved = heritage && isKnown && heritage() !== Object.getPrototypeOf(record.value)
  if (isMoved) setSuperclass(reload, record, heritage())
  // Running the class again would not move its instances' values to the new key.
  const hasComputedField = site.members.some((it) => it.computed && !it.isStatic && isFieldLike(it))
  const isDecorated = site.decorators !== '' || site.members.some(({ decorators }) => decorators)
  if (!followComputedKeys(reload, record) || !isKnown || (isDecorated && !isMoved))
    markStale(reload, unit, concerns, '', hasComputedField ? { command: () => undefined } : {})
}

export function* reconsider(reload: Reload, unit: Unit, concerns: Concern[]): Steps {
  const { kind, target, alias } = unit.shape
  if (kind === 'class') return reconsiderClass(reload, unit, concerns)
  if (followsReplacedApp(unit, concerns)) return yield* runUnit(reload, unit, rerunAction(unit))
  if (kind === 'value' || kind === 'spread' || kind === 'enum') return yield* reconsiderValue(reload, unit, concerns)
  if (kind !== 'statement' && !target) return
  if (setsUpReplaced(unit, concerns) || (kind === 'statement' && canRestart(unit, concerns, []))) {
    return yield* runUnit(reload, unit, 'ran')
  }
  if (kind !== 'statement') return
  markStale(reload, unit, alias ? followAliases(reload, unit, concerns, assignedValues(unit)) : concerns, '')
}
