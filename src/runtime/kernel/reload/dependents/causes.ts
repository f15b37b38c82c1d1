// What has changed, and how much that matters to a unit.
import { rootOf } from '../../../plan/reads.ts'
import type { Region } from '../../../shapes.ts'
import type { Unit } from '../../code/unit.ts'
import { UNSET } from '../../modules/bindings.ts'
import type { Module } from '../../modules/module.ts'
import type { Cause, Concern } from '../agenda.ts'

export function valueCause(module: Module, path: string, before: unknown, after: unknown): Cause {
  const label = path.replace('$m$', '').replaceAll('/', '.')
  // A function that comes or goes matters to what names it, calls it or lists it, and not to all that holds its object.
  const isAbsent = (value: unknown): boolean => value === UNSET || value === undefined
  const isMinor = [before, after].some(isAbsent) && [before, after].some((value) => typeof value === 'function')
  return {
    key: `${module.path} ${path}`,
    label,
    before: before === UNSET ? undefined : before,
    after,
    isMinor,
    listed: isMinor ? 'keys' : undefined,
    trail: [],
  }
}

/** For a key that has come, gone or moved, which matters only to what has listed the keys. */
export function keyCause(module: Module, path: string, listed: Cause['listed'], isPresent = true): Cause {
  return {
    ...valueCause(module, path, !isPresent, isPresent),
    key: `${module.path} key ${path}`,
    isMinor: true,
    isKeyOnly: true,
    listed,
  }
}

/** Whether running a unit has listed such keys or tried this one, or has let a package do what it likes with an object. */
export function lists({ shape, run, module }: Unit, { cause, path }: Concern): boolean {
  const { listed: wanted, label } = cause
  const key = label.slice(label.lastIndexOf('.') + 1)
  const isNamed = path !== undefined
  const listsThem = (region: Region): boolean =>
    region.lists === 'members' || region.lists === wanted || region.tries?.includes(key) === true
  const isPackage = (read: string): boolean => {
    const link = module.state.imports.get(rootOf(read))
    return link !== undefined && !link.specifier.startsWith('node:') && !(link.from as Partial<Module>).isLive
  }
  if (listsThem(shape) || (wanted === 'keys' && isNamed && shape.kind === 'value' && shape.reads.some(isPackage)))
    return true
  return [...run.ran.keys()].some((identity) => listsThem(identity.shape))
}

/** Whether the text of a statement, or of a function that it called, seems to take `key` from some object. */
export function mentions({ version, shape, run }: Unit, key: string): boolean {
  return [{ version, shape }, ...run.ran.keys()].some(({ version: { source }, shape: { id, end } }) => {
    const text = source.text.slice(id, end)
    return ['.', '{', '{ ', ', '].some((before) => text.includes(before + key))
  })
}
