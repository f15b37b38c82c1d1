import { NAMESPACE, type Declaration } from '../../../shapes.ts'
import type { Module, ModuleState } from '../../modules/module.ts'
import type { Reload } from '../reload.ts'

/** Compiled code treats a name in one of four ways. */
function treatmentOf(declaration: Declaration | undefined): string | undefined {
  return declaration === 'let' || declaration === 'var' || declaration === 'function' || declaration === 'class'
    ? 'variable'
    : declaration
}

/** Gives a module a new state. Functions that use a name whose meaning has changed are compiled again. */
export function changeState(reload: Reload, module: Module, next: ModuleState): void {
  const previous = module.state
  const names = [...previous.declarations].flatMap(([name, kind]) => (kind === next.declarations.get(name) ? [] : name))
  const setState = (state: ModuleState): void => (module.setState(state), module.scope.refreshCopiesOf(names))
  reload.journal.onRollback(() => setState(previous))
  setState(next)
  if (module.isPrompt) return
  const isWhole = ({ imports }: ModuleState, name: string): boolean => imports.get(name)?.name === NAMESPACE
  const changed = [...previous.declarations.keys(), ...next.declarations.keys()].filter(
    (name) =>
      treatmentOf(previous.declarations.get(name)) !== treatmentOf(next.declarations.get(name)) ||
      isWhole(previous, name) !== isWhole(next, name),
  )
  if (changed.length === 0) return
  reload.beforeBodies.push(() => {
    const { version } = module.state
    for (const name of new Set(changed)) {
      const [had, has] = [previous.imports.has(name), next.imports.has(name)]
      const isUsedThroughout = had !== has && [previous.version, version].every((it) => it.readersOf(name).length > 0)
      if (isUsedThroughout) reload.note(module, `import ${name}`, has ? 'added' : 'removed')
      for (const { site } of version.readersOf(name.slice(name.lastIndexOf('/') + 1)).concat(version.readersOf(name))) {
        if (site) reload.bodies.add(version.identityOf(site.id))
      }
    }
  })
}
