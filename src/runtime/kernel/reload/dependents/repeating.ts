// A statement that goes on calling a function needs no refreshing when that function changes.
import { allReads } from '../../../plan/reads.ts'
import type { Identity } from '../../code/identity.ts'
import type { Unit } from '../../code/unit.ts'

/** One timeout that leads to another may be a retry. */
const PROOF_OF_TICKING = 3

/** As `tick()` does, where `function tick() { …; setTimeout(tick) }`. */
function startsTicking({ run, shape }: Unit): boolean {
  const [first] = run.ran.keys()
  const last = run.effects.at(-1)
  if (!first || run.timersStarted < PROOF_OF_TICKING || last?.kind !== 'timer' || !last.isActive()) return false
  const [name] = first.unit.shape.names
  const reads = allReads(first.shape)
  const schedules = reads.includes('setTimeout') || reads.includes('setImmediate')
  return schedules && !first.parent && reads.includes(name!) && shape.reads.length === 1
}

export function keepsCalling(unit: Unit, callee: Identity): boolean {
  const { repeated, openLoops } = unit.run
  if (openLoops > 0 && (repeated?.get(callee)?.openLoops ?? 0) > 0) return true
  return unit.shape.kind === 'statement' && startsTicking(unit)
}
