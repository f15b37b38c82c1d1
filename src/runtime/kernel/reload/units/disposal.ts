// A replaced value is disposed when the reload stands, and the value that was to replace it when it does not.
import { disposerOf } from '../../code/resources.ts'
import type { Unit } from '../../code/unit.ts'
import { peek } from '../../modules/bindings.ts'
import { attempt } from '../journal.ts'
import type { Reload } from '../reload.ts'

/** How long a report waits for asynchronous disposers. */
const PATIENCE_MS = 1000

/** An effect's handle is ended with its statement, and a value that another variable holds was only borrowed. */
function disposersOf({ module, shape }: Unit, values: unknown[], spared: unknown[]): (() => unknown)[] {
  const others = (): unknown[] =>
    [...module.state.declarations.keys()].flatMap((name) =>
      shape.names.includes(name) ? [] : [peek(module.scope.sourceOf(name))],
    )
  return [...new Set(values)].flatMap((value) => {
    const dispose = spared.includes(value) ? undefined : (disposerOf(value, false) ?? disposerOf(value, true))
    if (!dispose || others().includes(value)) return []
    return (): unknown => (module.runtime.realm.retire?.(value), dispose())
  })
}

/** The values that the parts of a literal have made, to any depth. */
export function madeBy(parts: Unit[]): unknown[] {
  return parts
    .flatMap(({ family }) => family)
    .filter(({ shape, run }) => shape.kind === 'value' && !(run.wasAlias ?? shape.alias))
    .map(({ run }) => run.baseline?.value)
}

/** Returns whether anything will be disposed. */
export function disposeReplaced(reload: Reload, unit: Unit, before: unknown[], spared: unknown[]): boolean {
  const disposers = unit.version.isTyped ? [] : disposersOf(unit, before, spared)
  reload.disposals.push(...disposers)
  return disposers.length > 0
}

export function disposeIfRejected(reload: Reload, unit: Unit, made: unknown[], before: unknown[]): void {
  if (unit.version.isTyped || unit.shape.alias) return
  const handles = unit.run.effects.map(({ handle }) => handle)
  for (const dispose of disposersOf(unit, made, [...before, ...handles])) {
    // It may be half set up, or closed with its effect, and the error that matters is the one that caused the rollback.
    reload.journal.onRollback(() => void new Promise((done) => done(dispose())).catch(() => {}))
  }
}

/** Returns a promise if a disposer has not finished. */
export function runDisposals({ disposals }: Reload): Promise<unknown> | undefined {
  const unfinished: Promise<void>[] = []
  for (const dispose of disposals) {
    attempt(() => {
      const result = dispose()
      // `finally` leaves a rejection unhandled, so that it is still reported.
      if (result instanceof Promise) unfinished.push(new Promise((done) => void result.finally(done)))
    })
  }
  if (unfinished.length === 0) return undefined
  return new Promise<void>((done) => {
    const timer = setTimeout(done, PATIENCE_MS)
    void Promise.all(unfinished).then(() => (clearTimeout(timer), done()))
  })
}
