import type { Declaration } from '../../shapes.ts'
import type { Dependency } from '../modules/dependency.ts'
import { ORIGINAL_EVAL } from '../modules/instantiate.ts'
import { Module, type Link, type ModuleState } from '../modules/module.ts'
import { changeState } from '../reload/compare/names.ts'
import type { Reload } from '../reload/reload.ts'
import type { Runtime } from '../runtime.ts'

export const LAST_VALUE = '_'

export function createModule(runtime: Runtime): Module {
  const module = new Module(runtime, runtime.promptPath, '', true)
  const code = '(function(eval){return $m$c=>{"use strict";return eval($m$c)}})'
  const open = runtime.realm.run(code, 'molt:prompt') as (original: unknown) => (code: string) => unknown
  module.openScope([]).open(open(ORIGINAL_EVAL), [])
  module.status = 'evaluated'
  module.hasCommonJsNames = !runtime.workspace.isSandboxed()
  module.state = { ...module.state, units: [], declarations: new Map([[LAST_VALUE, 'var']]) }
  module.scope.binding(LAST_VALUE).set(undefined)
  runtime.loader.roots.add(module)
  return module
}

/** Adds names to a module. An import or declaration takes the place of an earlier one of the same name. */
export function extend(
  reload: Reload,
  module: Module,
  declared: [string, Declaration][],
  links: Map<string, Link>,
  from: Dependency[],
): void {
  const { state } = module
  const imports = new Map([...state.imports].filter(([name]) => !declared.some(([other]) => other === name)))
  for (const [name, link] of links) imports.set(name, link)
  const next: ModuleState = {
    ...state,
    declarations: new Map([...state.declarations, ...declared]),
    imports,
    dependencies: [...new Set([...state.dependencies, ...from])],
  }
  reload.journal.onRollback(() => module.scope.syncSlots())
  changeState(reload, module, next)
  module.scope.syncSlots()
}
