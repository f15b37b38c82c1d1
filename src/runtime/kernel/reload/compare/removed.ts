// Old code that goes on being used although its statement or class has left the text.
import { rootOf } from '../../../plan/reads.ts'
import type { UnitShape } from '../../../shapes.ts'
import type { Unit } from '../../code/unit.ts'
import { isObject } from '../../errors.ts'
import { peek } from '../../modules/bindings.ts'
import { instancesOf, populationOf, reportInstances } from '../classes/instances.ts'
import { appsRoutedBy, hasFixedRoutes } from '../dependents/web-apps.ts'
import type { Reload } from '../reload.ts'
import { rebuildable } from '../units/assignments.ts'
import { reportExportsLeft } from '../units/common-js.ts'
import { recordOf } from '../units/places.ts'

/** A class that is renamed or moved to another file is a new class, and the old one's instances no longer follow edits. */
function reportClass(reload: Reload, unit: Unit, added: UnitShape[]): void {
  const name = unit.shape.names[0]!
  const { imports, reexports } = unit.module.state
  const isReplaced = imports.has(name) || reexports.has(name) || added.some(({ kind }) => kind === 'class')
  const record = isReplaced ? recordOf(unit) : undefined
  if (!record) return
  const of = instancesOf(reload, record)
  // The undo history alone holds a value that this reload replaces.
  const replaced = [...reload.agenda.tasks.values()].flatMap(({ unit: { module, shape }, action }) =>
    action ? shape.names.map((it) => peek(module.scope.binding(it))) : [],
  )
  const lasting = of.instances().filter((instance) => !replaced.includes(instance))
  const isGone = (): boolean => unit.version !== unit.module.state.version
  reportInstances(reload, of, '', 'their class has left this file, so edits no longer reach them', lasting, isGone)
}

/** A constructor function that a wrapper makes anew, as compilers write a class, leaves the old one's instances behind. */
export function reportOrphans(reload: Reload, before: unknown, after: unknown): void {
  const identity = reload.runtime.chunks.siteOf(before)?.identity
  const { prototype } = (identity ? before : {}) as { prototype?: unknown }
  if (before === after || !identity?.shape.captures.includes('own this') || !isObject(prototype)) return
  const of = populationOf(reload, identity, prototype)
  reportInstances(
    reload,
    of,
    '',
    'their constructor has been made anew, and they are not instances of that',
    of.instances(),
  )
}

/** The object that a statement gave a route or a named function to. Other closures that it wrote are checked as any is. */
function registryOf({ module, shape }: Unit): Unit | undefined {
  const [routed] = appsRoutedBy(module, shape)
  if (routed) return hasFixedRoutes(routed.app) ? undefined : routed.unit
  const { scope } = module
  const valueOf = (name: string): unknown =>
    peek(scope.declarationOf(name) ? scope.sourceOf(name) : scope.binding(name))
  const passesFunction = shape.passes.some((path) => path === rootOf(path) && typeof valueOf(path) === 'function')
  const name = passesFunction ? rebuildable(module, shape) : undefined
  return module.units.find((unit) => name !== undefined && unit.shape.names[0] === name)
}

function reportStatement(reload: Reload, unit: Unit, added: UnitShape[]): void {
  const { module, shape } = unit
  if (!added.some(({ kind }) => kind === 'statement')) reload.note(module, shape.label, 'removed')
  reportExportsLeft(reload, module, shape)
  const registry = registryOf(unit)
  if (!registry) return
  const { replaced } = reload
  const reason = `it still has what ${shape.label} gave it, though that statement is gone`
  reload.markUnitStale(registry, reason, { isAlive: () => !replaced.isReversed })
}

export function reportRemoved(reload: Reload, unit: Unit, added: UnitShape[]): void {
  if (unit.shape.kind === 'class' && unit.shape.names.length > 0) reportClass(reload, unit, added)
  else if (unit.shape.kind === 'statement') reportStatement(reload, unit, added)
}
