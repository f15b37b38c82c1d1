// Decides, for each unit of a new text, whether it is an old one, and whether it has to run.
import { matchSites, matchUnits } from '../../../plan/match.ts'
import type { FunctionShape, UnitShape } from '../../../shapes.ts'
import { Run, type Unit } from '../../code/unit.ts'
import type { Version } from '../../code/version.ts'
import { UNSET } from '../../modules/bindings.ts'
import { rerunAction } from '../agenda.ts'
import { notifyValue } from '../dependents/notify.ts'
import {
  appsRoutedBy,
  bequeathPlugins,
  noteOutOfOrder,
  noteReordered,
  rebuildRoutedBy,
} from '../dependents/web-apps.ts'
import { keepDefinition } from '../functions/definitions.ts'
import { predecessorOf } from '../functions/succession.ts'
import type { Reload } from '../reload.ts'
import { rebuildable, reportLeftBehind } from '../units/assignments.ts'
import { madeBy } from '../units/disposal.ts'
import { restart } from '../units/effects.ts'
import { dropEnumMembers } from '../units/enums.ts'
import { placesOf, removeValue, valuesOf } from '../units/places.ts'
import { reportRemoved } from './removed.ts'
import { compareSite, compareSites, suspectRemoved } from './sites.ts'

/** Whether the function that exists cannot be what the new text defines. */
function needsNewFunction(old: FunctionShape, next: FunctionShape, unit: UnitShape): boolean {
  const isVariable = unit.names.length > 0
  if (!isVariable && old.kind !== 'sync' && old.kind !== next.kind) return true
  if (next.captures.includes('super') && old.fullHash !== next.fullHash) return true
  if (old.form === next.form || next.form === 'arrow') return false
  const isConstructor = next.form === 'function' && unit.label[0] !== unit.label[0]!.toLowerCase()
  return isVariable ? isConstructor : old.form === 'arrow'
}

/** Makes an old unit the one that a new shape describes. */
export function compareUnit(reload: Reload, unit: Unit, after: Version, next: UnitShape): void {
  const { version: before, id, shape: old, parts: oldParts } = unit
  const versions = { before, after }
  if (old.fullHash !== next.fullHash) unit.run.text ??= unit.text
  // The default export may have changed its variable, and so has a namespace's member that gains or loses `export`.
  const moved = old.key === next.key ? [] : valuesOf(unit)
  if (moved.length > 0 && old.namespace) removeValue(reload, unit)
  reload.journal.onRollback(() => Object.assign(unit, { version: before, id }))
  unit.version = after
  unit.id = next.id
  after.units.set(next.id, unit)
  unit.run.wasAlias ??= old.alias && old.reads.length > 0
  unit.run.kind ??= old.kind
  moved.forEach((value, index) => value !== UNSET && placesOf(unit)[index]?.set(reload, value))
  const isSameKind = old.kind === next.kind
  let mustRun = !isSameKind || old.hash !== next.hash
  if (isSameKind && (next.kind === 'function' || next.kind === 'class')) {
    const [was, site] = [old.sites[0]!, next.sites[0]!]
    compareSite(reload, versions, was, site)
    mustRun = site.type === 'function' && needsNewFunction(was as FunctionShape, site, next)
    if (was.hash !== site.hash || was.ownName !== site.ownName || old.key !== next.key)
      keepDefinition(reload, unit, old)
  } else if (old.fullHash === next.fullHash) {
    next.sites.forEach((site, index) => compareSite(reload, versions, old.sites[index]!, site))
  } else if (compareSites(reload, versions, old.sites, next.sites, mustRun ? {} : { unit })) mustRun = true
  if (!isSameKind && old.kind === 'literal') reload.journal.assign(unit.run, 'madeInside', madeBy(oldParts))
  if (isSameKind && next.parts.length + oldParts.length > 0) compareUnits(reload, oldParts, after, next.parts, unit)
  else for (const part of oldParts.flatMap(({ family }) => family)) restart(reload, part)
  if (!isSameKind && (old.kind === 'function' || old.kind === 'class')) suspectRedefined(reload, unit, before, old)
  if (mustRun)
    reload.agenda.taskFor(unit).action =
      next.kind === 'function' || next.kind === 'class' ? 'rebound' : rerunAction(unit)
}

/** A function that has become a class, or the reverse, is a new object. */
function suspectRedefined(reload: Reload, unit: Unit, before: Version, old: UnitShape): void {
  const { kind, label } = unit.shape
  if ((kind !== 'function' && kind !== 'class') || predecessorOf(reload, unit, valuesOf(unit)[0])) return
  const subject = before.identityOf(old.sites[0]!.id)
  const reason = `it changed from a ${old.kind} to a ${kind}, and what still holds the ${old.kind} runs old code`
  reload.suspects.push({
    subject,
    label,
    reason,
    maker: undefined,
    unit: undefined,
    matches: (it) => it.identity === subject,
  })
}

function removeUnit(reload: Reload, unit: Unit, parent: Unit | undefined): boolean {
  const { module, shape, run } = unit
  reload.afterBodies.unshift(() => bequeathPlugins(run))
  const hadEffects = unit.family
    .map((each) => {
      // A definition may come back, and then it still depends on what it was built from.
      return each.run.effects.length > 0 || !shape.key || shape.kind === 'spread'
        ? restart(reload, each)
        : (reload.clearStale(each), false)
    })
    .includes(true)
  if (hadEffects) reload.note(module, shape.label, 'ended')
  if (shape.kind === 'statement') {
    reload.hasRemovedStatement = true
    const { statements } = reload.replaced
    if (hadEffects || !statements.has(shape.hash)) statements.set(shape.hash, hadEffects ? undefined : run)
    if (!reload.restoring) reportLeftBehind(reload, module, shape)
    return hadEffects
  }
  if (parent && shape.property !== undefined && !hadEffects && !valuesOf(unit).includes(UNSET)) {
    reload.journal.put((parent.retired ??= new Map()), shape.key, { unit, values: valuesOf(unit) })
  }
  if (parent && !shape.alias && !hadEffects) reload.leaveBehind(shape.label, valuesOf(unit), unit.text)
  if (parent?.shape.kind === 'class') return hadEffects
  reload.note(module, shape.label, 'removed')
  const twins = shape.kind === 'enum' ? module.state.version.outline.units.filter(({ key }) => key === shape.key) : []
  if (parent) reload.agenda.taskFor(parent).removals.push({ shape, run })
  else if (twins.length > 0) reload.afterBodies.push(() => dropEnumMembers(reload, module, twins))
  else if (shape.names.length === 0 || (shape.namespace && module.scope.declarationOf(shape.namespace.name)))
    removeValue(reload, unit)
  else {
    if (!hadEffects) reload.journal.put(module.retired, shape.key, unit)
    if (!hadEffects) reload.removedVariables.push(unit)
    const values = valuesOf(unit)
    if (!shape.alias) reload.leaveBehind(shape.label, values, unit.text)
    const gone = shape.names.map((name, index) => ({ name, before: values[index] }))
    reload.afterBodies.push(() => {
      for (const { name, before } of gone)
        if (!module.scope.declarationOf(name)) notifyValue(reload, module, name, before, undefined)
    })
  }
  return hadEffects
}

/** A statement that an undo brings back has called what it called before, and used what it used. */
function recallCalls(reload: Reload, unit: Unit, earlier: Run): void {
  const run = new Run(unit)
  for (const [identity, wasLate] of earlier.ran) run.ran.set(identity, wasLate)
  reload.journal.assign(unit, 'run', run)
  reload.agenda.taskFor(unit).isRecalled = true
}

function addUnit(reload: Reload, after: Version, shape: UnitShape, parent: Unit | undefined): void {
  const { module } = after
  const part = parent?.retired?.get(shape.key)
  const retired = parent ? part?.unit : module.retired.get(shape.key)
  if (retired) {
    reload.journal.put<string, unknown>(parent?.retired ?? module.retired, shape.key, undefined)
    if (part) reload.agenda.taskFor(retired).revived = part.values
    reload.note(module, shape.label, 'added')
    compareUnit(reload, retired, after, shape)
    return refreshReturned(reload, retired)
  }
  // An undo never took back what a statement did, apart from ending its effects.
  const statements = shape.kind === 'statement' ? reload.restoring?.statements : undefined
  const earlier = statements?.get(shape.hash)
  if (earlier) return recallCalls(reload, after.unitOf(shape.id), earlier)
  if (statements && !statements.has(shape.hash)) return
  const task = reload.agenda.taskFor(after.unitOf(shape.id))
  task.action = shape.kind === 'statement' ? 'ran' : 'added'
  task.isNew = true
}

/** While it was away, it may have called its heir in another file, and what it names or was built from may have changed. */
function refreshReturned(reload: Reload, unit: Unit): void {
  const { version, shape } = unit
  for (const [id, { shape: site }] of version.index.sites) {
    const isInside = id >= shape.id && id < shape.end
    if (isInside && site.type === 'function') reload.bodies.add(version.identityOf(id))
  }
  const cause = { key: unit, label: shape.label, before: 0, after: 1, isMinor: true, trail: [] }
  for (const each of unit.family) if (each.shape.reads.length > 0) reload.agenda.taskFor(each).concerns.push({ cause })
  const values = valuesOf(unit)
  reload.afterBodies.push(() =>
    shape.names.forEach((name, index) =>
      notifyValue(reload, version.module, name, undefined, values[index], { isRestored: true }),
    ),
  )
}

/** An edited statement runs again, but what the old one handed over may live on, and follows its new text. */
function carryHandedOver(reload: Reload, removed: Map<Unit, boolean>, after: Version, added: UnitShape[]): void {
  const statements = [...removed.keys()].filter(({ shape }) => shape.kind === 'statement')
  const owners = new Map(statements.flatMap((unit) => unit.shape.sites.map((site) => [site, unit] as const)))
  const candidates = added.flatMap(({ kind, sites }) => (kind === 'statement' ? sites : []))
  const { pairs, removed: gone } = matchSites(
    [...owners.keys()],
    candidates.filter(({ key }) => key !== ''),
  )
  for (const [site, was] of pairs) compareSite(reload, { before: owners.get(was)!.version, after }, was, site)
  for (const site of gone) {
    const unit = owners.get(site)!
    const remedy = rebuildable(after.module, unit.shape)
    if (!removed.get(unit) && appsRoutedBy(after.module, unit.shape).length === 0)
      suspectRemoved(reload, unit.version, site, { unit, remedy })
  }
}

export function compareUnits(
  reload: Reload,
  old: readonly Unit[],
  after: Version,
  next: UnitShape[],
  parent?: Unit,
): void {
  const units = new Map(old.map((unit) => [unit.shape, unit]))
  const pairing = matchUnits([...units.keys()], next)
  const { pairs, removed, added } = pairing
  const isReordered = pairing.isReordered(({ id }) => id)
  if (parent?.shape.kind === 'literal' && isReordered) reload.agenda.taskFor(parent).formerOrder = [...old]
  const ended = new Map(removed.map((shape) => [units.get(shape)!, removeUnit(reload, units.get(shape)!, parent)]))
  for (const [shape, was] of pairs) compareUnit(reload, units.get(was)!, after, shape)
  for (const shape of added) addUnit(reload, after, shape, parent)
  if (ended.size > 0) carryHandedOver(reload, ended, after, added)
  if (parent) return
  reload.afterBodies.push(() => {
    for (const [unit, hadEffects] of ended) if (!hadEffects) reportRemoved(reload, unit, added)
    for (const shape of [...removed, ...added]) rebuildRoutedBy(reload, after.module, shape)
    for (const shape of added) noteOutOfOrder(reload, after.module, shape)
    if (isReordered) noteReordered(reload, after.module, pairs)
  })
}
