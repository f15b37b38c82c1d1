// Follows edits to who imports whom. A module that nothing imports any more keeps its state, in case the import
// returns, but what it started is ended.
import type { Dependency } from '../../modules/dependency.ts'
import { Module } from '../../modules/module.ts'
import type { Reload } from '../reload.ts'
import { restart } from '../units/effects.ts'

export function edgesOf(dependency: Dependency): Dependency[] {
  const loaded = dependency instanceof Module ? [...dependency.loaded.values()] : []
  return [...dependency.dependencies, ...loaded.filter((it) => it instanceof Module)]
}

function reachableFrom(entries: Iterable<Dependency>): Set<Dependency> {
  const reached = new Set(entries)
  for (const dependency of reached) for (const next of edgesOf(dependency)) reached.add(next)
  return reached
}

/** The modules that a fresh start would load. The others are no reason to reject an edit. */
export function modulesInUse({ runtime }: Reload): Set<Dependency> {
  return reachableFrom(runtime.loader.entries())
}

export function leadsToStopped(entry: Module): boolean {
  return [...reachableFrom([entry])].some((it) => it instanceof Module && it.stopped.length > 0)
}

/** `dropped` and `gained` are the imports that an edit has taken away and added. */
export function followImports(reload: Reload, dropped: Dependency[], gained: Dependency[]): void {
  const inUse = dropped.length > 0 ? modulesInUse(reload) : undefined
  for (const module of reachableFrom(dropped)) {
    if (!(module instanceof Module) || inUse!.has(module) || module.status !== 'evaluated') continue
    reload.unusedModules.add(module)
    const { version } = module.state
    const started = [...version.units.values()].filter(({ run }) => run.effects.some((effect) => effect.isActive()))
    for (const unit of started) {
      restart(reload, unit)
      reload.note(module, unit.shape.label, 'ended')
    }
    if (started.length > 0) reload.runtime.loader.hasStoppedModules = true
    reload.journal.assign(module, 'stopped', [...module.stopped, ...started])
  }
  for (const module of reachableFrom(gained)) {
    if (!(module instanceof Module) || module.stopped.length === 0) continue
    module.enrol()
    const current = module.stopped.filter(({ version }) => version === module.state.version)
    for (const unit of current) reload.agenda.taskFor(unit).action ??= 'ran'
    reload.journal.assign(module, 'stopped', [])
  }
}

/** Numbers all modules again, each after what it imports. */
export function renumberModules(reload: Reload): void {
  const { loader } = reload.runtime
  const visited = new Set<Dependency>()
  const visit = (dependency: Dependency): void => {
    if (visited.has(dependency)) return
    visited.add(dependency)
    edgesOf(dependency).forEach(visit)
    dependency.order = loader.evaluator.nextOrder()
  }
  ;[...loader.entries(), ...loader.modules.values()].forEach(visit)
}
