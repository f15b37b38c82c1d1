// Top-level statements that assign, such as `config.port = PORT`: what comes after them depends on what they assign.
import type { UnitShape } from '../../../shapes.ts'
import type { Unit } from '../../code/unit.ts'
import { isObject } from '../../errors.ts'
import { peek, UNSET } from '../../modules/bindings.ts'
import type { Module } from '../../modules/module.ts'
import { notifyValue } from '../dependents/notify.ts'
import type { Reload, Replaced } from '../reload.ts'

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

/** Call it with what `assignedValues` gave before the statement ran. */
export function notifyAssigned(reload: Reload, unit: Unit, before: unknown[]): void {
  const { module, shape } = unit
  shape.assigns.forEach((path, index) => {
    const keys = path.split('.')
    const values = valuesAlong(module, path)
    const trail = values
      .slice(0, -1)
      .map((holder, depth): [unknown, string] => [holder, `.${keys.slice(depth + 1).join('.')}`])
    reload.clearStale(module.assignmentKey(path))
    if (module.scope.owns(path)) {
      reload.replaced.variables.push({ module, name: path, before: before[index], after: values[0] })
      // A statement that is merely added, as a migration is, replaces the value on purpose.
      if (reload.hasRemovedStatement && !shape.alias && before[index] !== values[0])
        reload.leaveBehind(path, [before[index]])
    }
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
