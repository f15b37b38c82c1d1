// Work that the program's own progress sets off.
import type { Site } from '../../shapes.ts'
import type { ClassRecord } from '../code/class-record.ts'
import type { Module } from '../modules/module.ts'
import { rerunAction } from './agenda.ts'
import { patchClass } from './classes/patch.ts'
import { declareAddedPrivates } from './classes/privates.ts'
import { installBodies } from './functions/bodies.ts'
import { Reload, type Steps } from './reload.ts'
import { runUnit } from './units/run-unit.ts'
import { work } from './work.ts'

/** Runs a TypeScript namespace's statements for the first time. They cannot wait, and nothing is to be taken back. */
export function runNamespace(module: Module, start: number, end: number): void {
  const reload = new Reload(module.runtime, 'save')
  const { firstVersion: version } = module
  const shapes = version.outline.units.filter(({ id }) => id >= start && id < end)
  reload.isFirstRun = true
  const done = new Set<number>()
  const run = (id: number): void => {
    if (done.has(id)) return
    done.add(id)
    runUnit(reload, version.unitOf(id), 'added').next()
  }
  for (const { id, kind, names } of shapes) {
    run(id)
    if (kind !== 'namespace') continue
    for (const member of shapes)
      if (member.declaration === 'function' && member.namespace?.name === names[0]) run(member.id)
  }
}

/** Brings a class that old code has just made to today's text. */
export function* catchUpClass(reload: Reload, record: ClassRecord): Steps {
  const { identity } = record
  const add = (site: Site): void => {
    if (site.type === 'function' && site.form !== 'constructor') reload.bodies.add(identity.version.identityOf(site.id))
    site.sites.forEach(add)
  }
  add(identity.shape)
  declareAddedPrivates(reload, identity, [record])
  installBodies(reload)
  patchClass(reload, identity, [record])
  yield* work(reload)
}

/** Runs the edits that had to wait for a module's top-level `await`. */
export function* runPostponed(reload: Reload, module: Module): Steps {
  for (const unit of module.postponed) {
    reload.clearStale(unit)
    if (unit.version === module.state.version) reload.agenda.taskFor(unit).action = rerunAction(unit)
  }
  module.postponed.clear()
  yield* work(reload)
}
