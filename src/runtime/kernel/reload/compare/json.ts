import { Version } from '../../code/version.ts'
import { isObject } from '../../errors.ts'
import { parseJson } from '../../modules/instantiate.ts'
import type { Module } from '../../modules/module.ts'
import { valueCause } from '../dependents/causes.ts'
import { notifyExports } from '../dependents/notify.ts'
import type { Reload } from '../reload.ts'
import { mergeData } from '../units/literals.ts'
import { changeState } from './names.ts'

/** A JSON file is patched as an object literal is. Every holder of the top object or array sees the edit. */
export function editJson(reload: Reload, module: Module, text: string): void {
  const version = new Version(module, { path: module.path, text })
  const [before, after] = [parseJson(module.state.version), parseJson(version)]
  const holder = module.commonJs!
  const live = holder.exports
  const file = reload.runtime.shown(module.path)
  const tell = (rest: string, old: unknown, next: unknown, trail: [unknown, string][]): void => {
    reload.note(module, rest.slice(1) || file, 'reset')
    const cause = { ...valueCause(module, file + rest, old, next), label: file + rest, trail }
    reload.afterBodies.push(() => notifyExports(reload, module, rest, cause))
  }
  changeState(reload, module, { ...module.state, version })
  if (JSON.stringify(before) === JSON.stringify(after)) return
  const isSameKind = isObject(live) && isObject(after) && Array.isArray(live) === Array.isArray(after)
  if (!isSameKind || !isObject(before) || !Object.isExtensible(live)) {
    reload.journal.assign(holder, 'exports', after)
    return tell('', live, after, [])
  }
  if (Array.isArray(live)) reload.journal.assign(live as unknown[], 'length', live.length)
  const changes = mergeData(reload, live, before, after)
  if (Array.isArray(live)) live.length = (after as unknown as unknown[]).length
  for (const { rest, before: old, after: next, trail } of changes) tell(rest, old, next, trail)
  // An array's items are read by index or by its methods, and neither shows as a path.
  if (Array.isArray(live)) tell('.length', before, after, [[live, '.length']])
}
