// Code that remembers having run, as a memoised function, a lazy singleton or a guarded `start()` does, skips its work
// the second time. Running a unit again then looks as if it had worked.
import { rootOf } from '../../../plan/reads.ts'
import type { FunctionShape } from '../../../shapes.ts'
import type { Identity } from '../../code/identity.ts'
import type { Unit } from '../../code/unit.ts'
import type { Concern } from '../agenda.ts'
import type { Reload, Remedy } from '../reload.ts'
import { rebuildable } from '../units/assignments.ts'

function remembers({ shape }: Identity): FunctionShape['remembers'] {
  return shape.type === 'function' ? shape.remembers : undefined
}

/** The command that empties a function's memory: a variable that it writes, or else the closure that it is. */
function commandToForget({ shape, version, parent }: Identity): string | undefined {
  const written = ((shape as FunctionShape).writes ?? []).map(rootOf)
  const variables = version.module.units.filter((it) => it.shape.kind !== 'class')
  const [variable] = written.flatMap((name) => variables.find((it) => it.shape.names[0] === name) ?? [])
  const [holder] = variable ? [variable] : parent?.shape.type === 'function' ? parent.ranIn : []
  return holder && holder.version === holder.module.state.version ? `.rerun ${holder.handle}` : undefined
}

export interface Trial {
  values: unknown[]
  /** The functions that it called. */
  ran: Set<Identity>
}

export function tryOut({ runtime: { tracer } }: Reload, unit: Unit, runner: () => unknown[]): Trial {
  const ran = new Set<Identity>()
  tracer.onEnter = (identity): void => void ran.add(identity)
  try {
    return { values: tracer.within(unit.run, runner), ran }
  } finally {
    tracer.onEnter = undefined
  }
}

/** If a computation without side effects has only looked up what the old code left in a cache: how to empty that. */
export function cacheBehind(concerns: Concern[], { ran }: Trial, isUnchanged: boolean): Remedy | undefined {
  const affected = concerns.flatMap(({ via, cause }) => (via && !cause.isMinor ? via : []))
  const keeper = affected.some((identity) => !ran.has(identity))
    ? [...ran].findLast(remembers)
    : affected.find((identity) => isUnchanged && remembers(identity) === 'likely')
  return keeper && { command: () => commandToForget(keeper) }
}

/** Reports a statement that has had its effects ended, and has then been told by its own code that they are running. */
export function reportIfNotRestarted(reload: Reload, unit: Unit): void {
  const { run, module, shape } = unit
  const isIdle = (): boolean => unit.run === run && run.effects.length === 0
  const hadStarted = (identity: Identity): boolean =>
    // An undo runs only those statements again that had effects.
    reload.restoring !== undefined || reload.stopped.some((old) => old.unit.module === module && old.ran.has(identity))
  const guard = isIdle()
    ? [...run.ran.keys()].find((identity) => hadStarted(identity) && remembers(identity))
    : undefined
  if (!guard) return
  const reason = `what it had started was ended, and ${guard.shape.label} started nothing this time`
  const subject = rebuildable(module, shape)
  const command = (): string | undefined => (subject ? `.rerun ${subject}` : commandToForget(guard))
  reload.markUnitStale(unit, reason, { command, isAlive: isIdle })
}
