import { peek, type Binding } from '../../modules/bindings.ts'
import type { Module } from '../../modules/module.ts'
import type { Reload } from '../reload.ts'

/**
 * Runs some of the program's code, and has a rollback put back the module variables that it assigned: those of
 * `module`, and of every module whose functions it calls. A variable that has been assigned again since, by whatever
 * ran while the reload waited, is left alone.
 */
export function watchingVariables<T>(reload: Reload, module: Module, run: () => T): T {
  const { tracer } = reload.runtime
  const seen = new Set<Module>()
  const before = new Map<Binding, unknown>()
  const after = new Map<Binding, unknown>()
  const watch = (entered: Module): void => {
    if (seen.has(entered) || !entered.isLive) return
    seen.add(entered)
    for (const [name, declaration] of entered.state.declarations) {
      const binding = declaration === 'let' || declaration === 'var' ? entered.scope.binding(name) : undefined
      if (binding) before.set(binding, peek(binding))
    }
  }
  // Registered first, since an interrupt ends `run` without its `finally`.
  reload.journal.onRollback(() => {
    tracer.onEnter = undefined
    for (const [binding, value] of before) {
      const current = peek(binding)
      if (!Object.is(current, value) && (!after.has(binding) || Object.is(current, after.get(binding))))
        binding.set(value)
    }
  })
  watch(module)
  tracer.onEnter = ({ version }) => watch(version.module)
  try {
    return run()
  } finally {
    tracer.onEnter = undefined
    for (const binding of before.keys()) after.set(binding, peek(binding))
  }
}
