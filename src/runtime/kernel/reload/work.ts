// The second half of a reload: everything that runs the program's code, in the order of a fresh start.
import type { Unit } from '../code/unit.ts'
import { link } from '../modules/link.ts'
import { Module } from '../modules/module.ts'
import { rerunAction, type Task } from './agenda.ts'
import { addDueFields } from './classes/fields.ts'
import { patchClass, runsCode } from './classes/patch.ts'
import { renumberModules } from './compare/import-graph.ts'
import { reconsider } from './dependents/reconsider.ts'
import { notifyWrites } from './dependents/writes.ts'
import { installBodies } from './functions/bodies.ts'
import { interceptRemade } from './functions/interceptors.ts'
import { resizeClosures } from './functions/lengths.ts'
import { forwardMovedFunctions } from './moves/functions.ts'
import { carryMovedVariables } from './moves/variables.ts'
import type { Reload, Steps } from './reload.ts'
import { isRefreshable } from './rerun.ts'
import { isPatchable, putInOrder, removePart, reorder, reportIfDisplaced } from './units/literals.ts'
import { setValues } from './units/places.ts'
import { runUnit } from './units/run-unit.ts'

function outermost(unit: Unit): Unit {
  return unit.parent ? outermost(unit.parent) : unit
}

/** Whether the module's first version, waiting at a top-level `await`, has yet to finish with this unit. */
function isAhead(unit: Unit): boolean {
  const { module, version } = unit
  if (module.status === 'evaluated' || module.isPrompt || version.isTyped) return false
  const { id, shape } = outermost(unit)
  if (shape.declaration === 'function') return false
  const waiting = module.firstVersion.units.get(module.reached)
  // The statement that waits may have been edited away, and then nothing that is new can be placed against it.
  return !waiting || (waiting.version === version ? id >= waiting.id : shape.kind === 'statement')
}

function postpone(reload: Reload, unit: Unit): void {
  const { module } = unit
  if (!module.postponed.has(unit)) reload.journal.onRollback(() => module.postponed.delete(unit))
  module.postponed.add(unit)
  const advice = unit.shape.awaits ? '. To edit a loop that never ends, move its body into a function' : ''
  const reason = `its module is still waiting in a top-level await, and it runs only when that has finished${advice}`
  reload.markStale(unit, { module, describe: () => ({ name: unit.shape.label, reason }) })
}

/** For the modules that have just run for the first time. Asking for their units outlines them, so it needs a reason. */
function takeInNewModules(reload: Reload): void {
  const finished = new Set([...reload.newModules].filter(({ status }) => status === 'evaluated'))
  for (const module of finished) {
    reload.newModules.delete(module)
    if (reload.removedVariables.length > 0) carryMovedVariables(reload, module.units)
    const usesOlder = module.dependencies.some((it) => it instanceof Module && it.isLive && !finished.has(it))
    if (usesOlder) for (const unit of module.units) notifyWrites(reload, unit)
  }
}

function* runImports(reload: Reload, module: Module): Steps {
  const { loader } = reload.runtime
  const fresh = module.dependencies.filter(({ status }) => status === 'linked')
  const ready = loader.readiness(fresh)
  if (ready) yield ready
  for (const dependency of fresh) {
    const done = loader.evaluator.evaluate(dependency)
    if (done) yield done
  }
  if (fresh.length > 0 || module.hasPendingLinks) link(module)
  // Running has put them after their importer.
  if (fresh.length > 0) renumberModules(reload)
  takeInNewModules(reload)
  for (const step of reload.afterImports.get(module)?.splice(0) ?? []) step()
}

function* perform(reload: Reload, task: Task): Steps {
  const { unit, classes, removals, formerOrder } = task
  const { agenda, runtime } = reload
  reload.at = unit
  for (const identity of classes) {
    classes.delete(identity)
    // Tracing arms every guard in the program again, which an edit to a method should not pay for.
    const owner = unit.shape.kind === 'class' && !unit.version.isTyped && runsCode(identity) ? unit.run : undefined
    runtime.tracer.within(owner, () => patchClass(reload, identity))
    if (owner) notifyWrites(reload, unit)
  }
  if (agenda.done.has(unit)) return
  if (isAhead(unit)) return task.action || removals.length > 0 ? postpone(reload, unit) : undefined
  if (task.revived && (unit.parent!.shape.kind === 'class' || isPatchable(unit.parent!))) {
    setValues(reload, unit, task.revived)
    if (unit.parent!.shape.kind === 'literal') putInOrder(unit.parent!)
  } else if (task.revived) task.action = 'added'
  if (removals.length > 0 || (task.action && task.action !== 'added' && unit.parent)) reportIfDisplaced(reload, unit)
  if ((removals.length > 0 || formerOrder) && !isPatchable(unit)) task.action = 'reset'
  if (formerOrder && !task.action) reorder(reload, unit, formerOrder)
  if (!task.action) for (const { shape, run } of removals) removePart(reload, unit, shape, run)
  if (task.action && unit.shape.kind !== 'function') addDueFields(reload, false)
  agenda.done.add(unit)
  const concerns = task.concerns.filter(({ cause }) => !(task.isRecalled && cause.isRestored))
  if (task.action) yield* runUnit(reload, unit, task.action)
  else if (concerns.length > 0) yield* reconsider(reload, unit, concerns)
  if (reload.refreshesAll && unit.shape.kind !== 'class' && isRefreshable(reload, unit))
    yield* runUnit(reload, unit, rerunAction(unit))
  if (task.action === 'added' && !unit.parent) carryMovedVariables(reload, [unit])
}

export function* work(reload: Reload): Steps {
  installBodies(reload)
  resizeClosures(reload)
  for (let item = reload.agenda.next(); item; item = reload.agenda.next()) {
    if (item.task) yield* perform(reload, item.task)
    else yield* runImports(reload, item.module)
  }
  addDueFields(reload, true)
  for (const step of reload.lastSteps.splice(0)) step()
  forwardMovedFunctions(reload)
  interceptRemade(reload)
}
