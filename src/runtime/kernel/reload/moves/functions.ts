// A function that has moved, to another file or to a superclass, is a new object. The old one calls it, for the sake of
// whatever still holds that.
import type { Callable } from '../../../ports.ts'
import type { Occurrence } from '../../code/chunk.ts'
import type { Identity } from '../../code/identity.ts'
import { peek } from '../../modules/bindings.ts'
import { setBody } from '../functions/bodies.ts'
import type { Reload } from '../reload.ts'
import { findDescriptor } from '../units/places.ts'

function forward(reload: Reload, { chunk, index, identity }: Occurrence, heir: Callable): void {
  const tables = chunk.tablesOf(index)
  function call(this: unknown, ...args: unknown[]): unknown {
    return Reflect.apply(heir, this, args)
  }
  // Each class from one mixin would have an heir of its own.
  if (tables.length === 1) setBody(reload, tables[0]!, index, { call, version: identity.version, id: identity.id })
}

function isRemovedDefinition({ parent, unit }: Identity): boolean {
  return !parent && unit.shape.kind === 'function' && unit.module.retired.get(unit.shape.key) === unit
}

/** Whether `heir` is `old` in another file, word for word. If so, what ran the one counts as having run the other. */
export function takeOverCallers(reload: Reload, old: unknown, heir: unknown): boolean {
  const [was, now] = [old, heir].map((value) => reload.runtime.chunks.siteOf(value)?.identity)
  if (!was || !now || !isRemovedDefinition(was) || was.shape.fullHash !== now.shape.fullHash) return false
  const pass = (from: Identity, to: Identity): void => {
    for (const unit of from.ranIn) {
      unit.run.ran.set(to, unit.run.ran.get(from)!)
      to.ranIn.add(unit)
    }
    from.shape.sites.forEach(({ id }, index) =>
      pass(from.version.identityOf(id), to.version.identityOf(to.shape.sites[index]!.id)),
    )
  }
  pass(was, now)
  return true
}

export function forwardMovedFunctions(reload: Reload): void {
  const { chunks } = reload.runtime
  for (const [old, source] of reload.redirected) {
    const [site, heir] = [chunks.siteOf(old), peek(source)]
    const isHeir = typeof heir === 'function' && heir !== old && !chunks.records.has(heir)
    if (site && isHeir && heir.name === (old as Callable).name && isRemovedDefinition(site.identity))
      forward(reload, site, heir as Callable)
  }
  for (const { holder, key, method } of reload.removedMethods) {
    const site = chunks.siteOf(method)
    const heir: unknown = Object.hasOwn(holder, key) ? undefined : findDescriptor(holder, key)?.value
    // A decorator's wrapper is shared by other methods, and a method that has become an arrow field has a body already.
    const isRetired =
      site &&
      site.identity.parent?.shape.type === 'class' &&
      site.identity.version !== site.identity.version.module.state.version
    if (isRetired && chunks.siteOf(heir)) forward(reload, site, heir as Callable)
  }
}
