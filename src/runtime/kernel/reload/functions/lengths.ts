// A function's `length` can decide how it is called: Express tells an error handler by its four parameters.
import type { FunctionShape } from '../../../shapes.ts'
import type { Identity } from '../../code/identity.ts'
import { valueCause } from '../dependents/causes.ts'
import { notify } from '../dependents/notify.ts'
import type { Reload } from '../reload.ts'
import { pathsOf } from '../units/places.ts'
import { retouch } from './bodies.ts'

/** A definition or a method is retouched where it is held. Closures have to be searched for. */
export function noteResized(reload: Reload, identity: Identity): void {
  const { parent, unit } = identity
  const { form, transient, length } = identity.shape as FunctionShape
  const defined = form === 'constructor' ? parent! : identity
  if (unit.shape.sites[0] === defined.shape && (unit.shape.kind === 'function' || unit.shape.kind === 'class')) {
    const path = `${pathsOf(unit)[0]}.length`
    const cause = { ...valueCause(unit.module, path, undefined, length), isMinor: true, isOnlyByName: true }
    reload.afterBodies.push(() => notify(reload, unit.module, path, cause))
  } else if (!transient && (!parent || parent.hasRun) && parent?.shape.type !== 'class') reload.resized.add(identity)
}

export function resizeClosures(reload: Reload): void {
  const { resized, runtime } = reload
  if (resized.size === 0) return
  for (const value of runtime.realm.findObjects(Function.prototype)) {
    const identity = runtime.chunks.siteOf(value)?.identity
    if (identity && resized.has(identity)) retouch(reload, value, identity)
  }
  resized.clear()
}
