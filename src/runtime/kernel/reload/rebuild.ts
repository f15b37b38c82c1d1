// Some frameworks refuse a new route once their server has started. The way to take such an edit is to build the
// app again, with all its set-up statements, and the realm hands the port over to the new one.
import { rootOf } from '../../plan/reads.ts'
import type { Unit } from '../code/unit.ts'
import type { Module } from '../modules/module.ts'
import { peek } from '../modules/scope.ts'
import { wasThrownByPackage } from '../code/stack-traces.ts'
import type { Reload } from './reload.ts'
import { isApp } from './web-apps.ts'

function isServing({ state }: Module): boolean {
  return [...state.version.units.values()].some(({ run }) =>
    run.effects.some((it) => it.kind === 'server' && it.isActive()),
  )
}

/** After a rollback: the variable to build again, if a package threw at a statement that was setting it up. */
export function refusingApp({ failedSetUp, runtime }: Reload, error: unknown): Unit | undefined {
  if (!failedSetUp || !wasThrownByPackage(error)) return undefined
  const modules = runtime.loader.liveModules()
  const name = rootOf(failedSetUp.path)
  if (!failedSetUp.module.scope.declarationOf(name) || !modules.some(isServing)) return undefined
  const source = failedSetUp.module.scope.sourceOf(name)
  // Anything else that throws, such as a database, holds state that a rebuild would lose.
  if (!isApp(peek(source))) return undefined
  const link = failedSetUp.module.state.imports.get(name)
  const owners = link ? modules.filter((module) => module === link.from) : [failedSetUp.module]
  const isSource = ({ module, shape }: Unit): boolean =>
    shape.kind === 'value' && shape.names.some((it) => module.scope.binding(it) === source)
  return owners.flatMap(({ units }) => units).find(isSource)
}
