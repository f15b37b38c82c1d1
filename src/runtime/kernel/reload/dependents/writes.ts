// What a unit changes as it runs, itself or through its calls, may be what a later constant was computed from.
import { rootOf, isWithin, overlaps } from '../../../plan/reads.ts'
import type { FunctionShape, UnitShape } from '../../../shapes.ts'
import type { Unit } from '../../code/unit.ts'
import { Module } from '../../modules/module.ts'
import type { Reload } from '../reload.ts'
import { valueCause } from './causes.ts'
import { notify } from './notify.ts'

const GLOBAL_HOLDERS = ['globalThis.', 'global.', 'process.env.']
const MUTATORS = new Set('push pop shift unshift splice sort reverse fill set add delete clear'.split(' '))

/** Tells later units that `writer` may have changed something at a path, as `module` names it. */
function notifyWritten(reload: Reload, writer: Unit, module: Module, path: string): void {
  const cause = { ...valueCause(module, path, 'before', 'after'), isMinor: true, writer }
  const root = rootOf(path)
  const link = module.state.imports.get(root)
  const home = link?.from instanceof Module ? link.from : undefined
  const local = home?.state.exports.get(link!.name)
  if (local !== undefined) return notify(reload, home!, local + path.slice(root.length), cause)
  if (module.scope.declarationOf(root) || path === 'globalThis') return notify(reload, module, path, cause)
  const holder = GLOBAL_HOLDERS.find((it) => path.startsWith(it))
  if (holder === undefined) return
  const name = rootOf(path.slice(holder.length))
  const spellings = holder === 'process.env.' ? [path] : [name, `globalThis.${name}`, `global.${name}`]
  for (const reader of reload.runtime.loader.liveModules()) {
    if (reader.state.version.source.text.includes(name))
      for (const each of spellings) notify(reload, reader, each, cause)
  }
}

/** Call it once a unit has run. */
export function notifyWrites(reload: Reload, unit: Unit): void {
  const { module, shape, run } = unit
  if (unit.version.isTyped || reload.isFirstRun) return
  for (const path of new Set([...shape.setsUp, ...shape.assigns])) notifyWritten(reload, unit, module, path)
  // Asking what a function writes outlines its file, which the last statement of a program need not wait for.
  const hasSuccessors = (): boolean => module.units.at(-1) !== unit || [...module.importers].some((it) => !it.isPrompt)
  for (const identity of run.ran.size > 0 && hasSuccessors() ? [...run.ran.keys()] : []) {
    const { writes = [] } = identity.shape as FunctionShape
    for (const path of writes) notifyWritten(reload, unit, identity.version.module, path)
  }
}

/** Whether a statement below a unit changes what the unit reads, which is then no longer as a fresh start has it there. */
export function isOverwrittenLater({ module, id, shape }: Unit): boolean {
  const changedBy = ({ assigns, setsUpBy, target }: UnitShape): string[] => [
    ...assigns,
    ...(target ? [target.join('.')] : []),
    ...setsUpBy.flatMap((call) => (MUTATORS.has(call.split('.')[1]!) ? rootOf(call) : [])),
  ]
  const isRead = (path: string): boolean =>
    shape.reads.some((read) => (shape.alias ? isWithin(read, path) : overlaps(read, path)))
  return module.units.some((later) => later.id > id && changedBy(later.shape).some(isRead))
}
