// A call in progress finishes on its old body. One that is in an endless loop never does, so it is reported.
import type { Identity } from '../../code/identity.ts'
import { Loop } from '../../code/loop.ts'
import { WATCHED } from '../classes/instances.ts'
import type { Reload } from '../reload.ts'

const OLD_BODY = 'a call of it is still in a loop, on the old body; only the functions that the loop calls follow edits'
const OLD_STATEMENT = 'the statement that started its loop has been replaced or taken back, but the old loop goes on'

/** What each function's entry is kept under, since its identity is the key for its old closures. */
const subjects = new WeakMap<Identity, object>()

function isBehind(loop: Loop | undefined): boolean {
  return loop !== undefined && !loop.isOver && (loop.hasOldBody || loop.owner?.ended === true)
}

/** Runs after the commit or rollback. A loop that waited for a timer which has been ended is garbage by then, and is not found. */
export function reportLoops(reload: Reload): void {
  if (!reload.disturbsLoops) return
  const { realm, stale } = reload.runtime
  const isToldAsStatement = ({ owner, identity }: Loop): boolean =>
    owner !== undefined && !owner.ended && owner.ran.has(identity) && stale.entries.has(owner.unit)
  const behind = new Map<Identity, Loop[]>()
  for (const loop of realm.findObjects(Loop.prototype) as Loop[]) {
    if (!isBehind(loop) || isToldAsStatement(loop)) continue
    if (!behind.get(loop.identity)?.push(loop)) behind.set(loop.identity, [loop])
  }
  for (const [identity, loops] of behind) report(reload, identity, loops)
}

function report(reload: Reload, identity: Identity, loops: Loop[]): void {
  const references = loops.slice(0, WATCHED).map((loop) => new WeakRef(loop))
  const entry = { name: identity.shape.label, reason: loops[0]!.owner?.ended ? OLD_STATEMENT : OLD_BODY }
  if (!subjects.has(identity)) subjects.set(identity, {})
  reload.markStale(subjects.get(identity)!, {
    module: identity.version.module,
    describe: () => entry,
    isAlive: () => references.some((reference) => isBehind(reference.deref())),
  })
}
