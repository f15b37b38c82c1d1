// Top-level statements that assign, such as `config.port = PORT`: what comes after them depends on what they assign.
import { rootOf } from '../../plan/reads.ts'
import type { Unit } from '../code/unit.ts'
import { isObject } from '../errors.ts'
import type { Module } from '../modules/module.ts'
import { peek, UNSET } from '../modules/bindings.ts'
import type { FunctionShape, UnitShape } from '../../shapes.ts'
import { notify, notifyValue, valueCause } from './dependents.ts'
import type { Reload, Replaced } from './reload.ts'

const GLOBAL_HOLDERS = ['globalThis.', 'global.', 'process.env.']

/** The objects along a path, then the value at its end. It reads no accessor. */
function valuesAlong(module: Module, path: string): unknown[] {
  const [root, ...keys] = path.split('.')
  const values = [module.scope.declarationOf(root!) ? peek(module.scope.sourceOf(root!)) : UNSET]
  for (const key of keys) {
    const holder = values.at(-1)
    const descriptor = isObject(holder) ? Object.getOwnPropertyDescriptor(holder, key) : undefined
    values.push(descriptor ? descriptor.value : UNSET)
  }
  return values
}

export function assignedValues({ module, shape }: Unit): unknown[] {
  return shape.assigns.map((path) => valuesAlong(module, path).at(-1))
}

/** Tells later units that `writer` may have changed something at a path, as `module` names it. */
function notifyWritten(reload: Reload, writer: Unit, module: Module, path: string): void {
  const cause = { ...valueCause(module, path, 'before', 'after'), isMinor: true, writer }
  if (module.scope.declarationOf(rootOf(path))) return notify(reload, module, path, cause)
  if (path === 'globalThis') return notify(reload, module, path, cause)
  const holder = GLOBAL_HOLDERS.find((it) => path.startsWith(it))
  if (holder === undefined) return
  const name = rootOf(path.slice(holder.length))
  const spellings = holder === 'process.env.' ? [path] : [name, `globalThis.${name}`, `global.${name}`]
  for (const reader of reload.runtime.loader.liveModules()) {
    if (reader.state.version.source.text.includes(name))
      for (const each of spellings) notify(reload, reader, each, cause)
  }
}

/** Call it with what `assignedValues` gave before the statement ran. */
export function notifyAssigned(reload: Reload, unit: Unit, before: unknown[]): void {
  const { module, shape } = unit
  for (const path of new Set([...shape.setsUp, ...shape.assigns])) notifyWritten(reload, unit, module, path)
  // Asking what a function writes outlines its file, which the last statement of a program need not wait for.
  const hasSuccessors = module.units.at(-1) !== unit || [...module.importers].some(({ isPrompt }) => !isPrompt)
  for (const { shape, version } of hasSuccessors ? [...unit.run.ran.keys()] : []) {
    for (const path of (shape as FunctionShape).writes ?? []) notifyWritten(reload, unit, version.module, path)
  }
  shape.assigns.forEach((path, index) => {
    const keys = path.split('.')
    const values = valuesAlong(module, path)
    const trail = values
      .slice(0, -1)
      .map((holder, depth): [unknown, string] => [holder, `.${keys.slice(depth + 1).join('.')}`])
    reload.clearStale(module.assignmentKey(path))
    if (module.scope.owns(path))
      reload.replaced.variables.push({ module, name: path, before: before[index], after: values[0] })
    if (values.at(-1) !== UNSET)
      notifyValue(reload, module, path, before[index], values.at(-1), { trail, writer: unit })
  })
}

/** For an undo: puts back what statements assigned to module variables, unless the program has assigned them since. */
export function restoreVariables(reload: Reload, { variables }: Replaced): void {
  for (const { module, name, before, after } of variables.toReversed()) {
    const binding = module.scope.binding(name)
    if (before === UNSET || !Object.is(peek(binding), after)) continue
    reload.journal.onRollback(() => binding.set(after))
    binding.set(before)
    reload.replaced.variables.push({ module, name, before: after, after: before })
    reload.afterBodies.push(() => notifyValue(reload, module, name, after, before, { isRestored: true }))
  }
}

/** The variable that a statement sets up and that `.rerun` can build again, if there is one. */
export function rebuildable(module: Module, shape: UnitShape): string | undefined {
  const roots = shape.setsUp.map((path) => path.split('.')[0]!)
  const units = module.state.version.outline.units
  return roots.find((root) =>
    units.some(({ names, kind }) => names[0] === root && (kind === 'value' || kind === 'literal')),
  )
}

/** What a removed statement assigned stays, which a fresh start would not have. */
export function reportLeftBehind(reload: Reload, module: Module, removed: UnitShape): void {
  const { units } = module.state.version.outline
  const root = rebuildable(module, removed)
  for (const path of removed.assigns) {
    const value = valuesAlong(module, path).at(-1)
    if (value === UNSET || !path.includes('.') || units.some(({ assigns }) => assigns.includes(path))) continue
    const reason = 'the statement that assigned it is gone, but the value is still there'
    reload.markStale(module.assignmentKey(path), {
      module,
      describe: () => ({ name: path, reason, command: root && `.rerun ${root}` }),
      isAlive: () => Object.is(valuesAlong(module, path).at(-1), value),
    })
  }
}
