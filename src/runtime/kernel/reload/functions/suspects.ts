// Finds out which of the functions that keep old code are still alive, and reports those.
import type { Occurrence } from '../../code/chunk.ts'
import type { Identity } from '../../code/identity.ts'
import type { Unit } from '../../code/unit.ts'
import { WATCHED } from '../classes/instances.ts'
import type { Reload, Suspect } from '../reload.ts'

function makersOf(maker: Identity | undefined): Unit[] {
  if (!maker) return []
  return maker.shape.type === 'class' ? makersOf(maker.parent) : [...maker.ranIn]
}

/** Running a statement again cannot replace what a function in it has made for the running program, as for a connection. */
function withoutUselessUnit(suspect: Suspect): Suspect {
  const { maker } = suspect
  return maker?.shape.type === 'function' && maker.ranIn.size === 0 ? { ...suspect, unit: undefined } : suspect
}

function remedyOf({ remedy, maker, unit }: Suspect): string | undefined {
  const isCurrent = (each: Unit | undefined): each is Unit =>
    each?.version === each?.module.state.version && each !== undefined
  const source = [...makersOf(maker), unit].find(isCurrent)
  const name = remedy ?? source?.handle
  return name && `.rerun ${name}`
}

/** Runs after the commit, when the journal no longer holds what was replaced. */
export function confirmSuspects(reload: Reload): void {
  const { chunks, realm } = reload.runtime
  // The undo history keeps a replaced value alive, and what holds that is reported as depending on it.
  const suspects = reload.suspects
    .map(withoutUselessUnit)
    .filter(({ unit }) => !unit || !reload.replaced.units.has(unit))
  if (suspects.length === 0) return
  const alive = new Map<Occurrence, object[]>()
  for (const value of realm.findObjects(Function.prototype)) {
    const record = chunks.records.get(value)
    const occurrence = record ? record.chunk.class(record.index) : chunks.siteOf(value)
    if (occurrence && !alive.get(occurrence)?.push(value)) alive.set(occurrence, [value])
  }
  for (const suspect of suspects) {
    const found = [...alive].flatMap(([occurrence, values]) => (suspect.matches(occurrence) ? values : []))
    if (found.length === 0) continue
    const references = found.slice(0, WATCHED).map((value) => new WeakRef(value))
    const holder = suspect.subject.version.module.units.filter(
      ({ shape }) => suspect.remedy && shape.names[0] === suspect.remedy,
    )
    const own = suspect.unit && suspect.unit.version === suspect.unit.module.state.version ? [suspect.unit] : []
    const makers = new Map([...makersOf(suspect.maker), ...holder, ...own].map((unit) => [unit, unit.run]))
    const { subject, label: name, reason } = suspect
    const { replaced } = reload
    reload.markStale(subject, {
      module: subject.version.module,
      describe: () => ({ name, reason, command: remedyOf(suspect) }),
      isAlive: () =>
        !replaced.isReversed &&
        references.some((reference) => reference.deref()) &&
        (makers.size === 0 || [...makers].some(([unit, run]) => unit.run === run)),
    })
  }
}
