import { Run, type Unit } from '../../code/unit.ts'
import type { Reload } from '../reload.ts'

/**
 * Gives a unit a fresh run. What the old one started steps aside now, and ends at the commit. Returns whether it had
 * started anything that was still going.
 */
export function restart(reload: Reload, unit: Unit, next = new Run(unit)): boolean {
  const { journal } = reload
  const { module, run: old } = unit
  // The statement that a module is waiting in is a call in progress, and what it waits for must go on.
  const isWaitedIn = module.status === 'waiting' && module.firstVersion.units.get(module.reached) === unit
  const active = isWaitedIn ? [] : old.effects.filter((effect) => effect.isActive())
  for (const effect of active.toReversed()) effect.suspend()
  if (old.openLoops > 0) reload.disturbsLoops = true
  if (active.length > 0) reload.stopped.push(old)
  journal.afterRollback(() => active.forEach((effect) => effect.resume()))
  journal.onCommit(() => (isWaitedIn && module.status === 'waiting' ? module.superseded.push(old) : old.end()))
  journal.assign(unit, 'run', next)
  // After a rollback it stays ended, and so ends whatever its `await`s go on to start.
  next.ended = false
  journal.onRollback(() => {
    next.end()
    if (next.openLoops > 0) reload.disturbsLoops = true
  })
  next.isFromEdit = !reload.isFirstRun && reload.cause !== 'prompt'
  reload.clearStale(unit)
  return active.length > 0
}
