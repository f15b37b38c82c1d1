// The app of a web framework is a table of routes, and running one statement again cannot always change that table.
// Fastify and Hono fix theirs at the start, so they are built anew, and the realm hands the port to the new server.
// Express and Koa go on taking routes, so they are kept along with what their middleware holds, such as sessions.
import type { UnitShape } from '../../../shapes.ts'
import type { Run, Unit } from '../../code/unit.ts'
import { isObject } from '../../errors.ts'
import { peek } from '../../modules/bindings.ts'
import { Module } from '../../modules/module.ts'
import type { Concern } from '../agenda.ts'
import type { Reload } from '../reload.ts'
import { valuesOf } from '../units/places.ts'
import { hasShadowedRoute, layersOf } from './route-tables.ts'

/** Methods that add to the table. A computed one, as in `app[method](…)`, counts too. */
const ROUTING = new Set([
  ...'[] get post put patch delete head options all on use route mount register'.split(' '),
  ...'addHook addSchema addContentTypeParser decorate decorateRequest decorateReply'.split(' '),
  ...'setErrorHandler setNotFoundHandler setValidatorCompiler setSerializerCompiler'.split(' '),
])

/** The methods of an app or router, and those of a Koa app, which has no routes of its own. */
const SIGNATURES = [
  ['route', 'get', 'post', 'all'],
  ['use', 'callback', 'listen'],
]

/** Looks without calling a getter. */
function hasMethod(value: unknown, name: string): boolean {
  for (let holder = value; isObject(holder); holder = Object.getPrototypeOf(holder)) {
    const found = Object.getOwnPropertyDescriptor(holder, name)
    if (found) return typeof found.value === 'function'
  }
  return false
}

export function isApp(value: unknown): boolean {
  return SIGNATURES.some((names) => names.every((name) => hasMethod(value, name)))
}

export function hasFixedRoutes(app: unknown): boolean {
  return hasMethod(app, 'fetch') || hasMethod(app, 'inject')
}

function calls({ setsUpBy }: UnitShape, name: string, isWanted: (method: string) => boolean): boolean {
  return setsUpBy.some((path) => path.startsWith(`${name}.`) && isWanted(path.split('.')[1]!))
}

/** The declarations of the apps that a statement gives routes to, each with its name in the statement's module. */
export function appsRoutedBy(module: Module, shape: UnitShape): { unit: Unit; app: unknown; name: string }[] {
  if (shape.kind !== 'statement' || module.isPrompt) return []
  return shape.setsUp.flatMap((name) => {
    if (!calls(shape, name, (method) => ROUTING.has(method))) return []
    const home = module.state.imports.get(name)?.from ?? module
    const app = peek(module.scope.sourceOf(name))
    if (!isApp(app) || !(home instanceof Module)) return []
    const unit = home.units.find((it) => it.shape.kind === 'value' && !it.shape.alias && valuesOf(it).includes(app))
    return unit ? { unit, app, name } : []
  })
}

/** Also rebuilds each app that this one is mounted on, since that has copied its routes. */
function rebuild(reload: Reload, unit: Unit, app: unknown): void {
  unit.module.enrol()
  // An undo builds it anew as well, since its routes are about to be added again.
  reload.restoring?.units.set(unit, undefined)
  const task = reload.agenda.taskFor(unit)
  if (task.action) return
  task.action = 'reset'
  const { importers, loadedBy } = unit.module
  for (const module of new Set([unit.module, ...importers, ...[...loadedBy].map((it) => it.module)])) {
    const isThisApp = (name: string): boolean =>
      (module.scope.owns(name) || module.state.imports.has(name)) && peek(module.scope.sourceOf(name)) === app
    for (const { shape } of module.units) {
      if (shape.kind === 'statement' && shape.reads.some(isThisApp)) rebuildRoutedBy(reload, module, shape)
    }
  }
}

/** For a statement that is about to run or has gone: rebuilds the apps that could not follow, or for `.rerun *`, any. */
export function rebuildRoutedBy(reload: Reload, module: Module, shape: UnitShape): void {
  for (const { unit, app } of appsRoutedBy(module, shape))
    if (hasFixedRoutes(app) || reload.refreshesAll) rebuild(reload, unit, app)
}

/** For `.rerun *`: a router takes along the apps that it is mounted on, where the old one would still come first. */
export function rebuildWithMounts(reload: Reload, unit: Unit): void {
  const [app] = unit.shape.kind === 'value' ? valuesOf(unit) : []
  if (isApp(app)) rebuild(reload, unit, app)
}

/** The declarations of the Fastify apps that a run of a statement has set listening. */
function appsStartedBy({ unit: statement, effects }: Run): Unit[] {
  const servers = effects.flatMap(({ kind, handle }) => (kind === 'server' ? [handle] : []))
  if (servers.length === 0) return []
  const modules = [statement.module, ...statement.module.dependencies].filter((it) => it instanceof Module)
  return modules
    .flatMap(({ units }) => units)
    .filter((unit) => {
      const [app] = unit.shape.kind === 'value' && !unit.shape.alias ? valuesOf(unit) : []
      return isApp(app) && servers.includes((app as { server?: unknown }).server)
    })
}

/** Fastify runs its plugins within the first `listen`, so running that statement again takes a new app. */
export function rebuildStartedBy(reload: Reload, statement: Unit): void {
  for (const unit of appsStartedBy(statement.run)) rebuild(reload, unit, valuesOf(unit)[0])
}

/** When that statement goes, the app is what an edit to one of those plugins makes stale. */
export function bequeathPlugins(run: Run): void {
  for (const unit of appsStartedBy(run)) {
    for (const [identity, wasLate] of run.ran) {
      if (!wasLate || identity.unit === run.unit) continue
      unit.run.ran.set(identity, true)
      identity.ranIn.add(unit)
    }
  }
}

/** A new route of Express goes to the end of the table, behind the middleware and routes that follow it in the text. */
export function noteOutOfOrder(reload: Reload, module: Module, shape: UnitShape): void {
  for (const { unit, app, name } of appsRoutedBy(module, shape)) {
    if (hasFixedRoutes(app)) continue
    const isMiddleware = (it: UnitShape): boolean => calls(it, name, (method) => method === 'use' || method === 'all')
    const overtaken = module.units.filter(
      (later) =>
        later.id > shape.id &&
        !reload.agenda.tasks.get(later)?.action &&
        appsRoutedBy(module, later.shape).some((it) => it.app === app),
    )
    if (overtaken.length === 0) continue
    const report = (): void =>
      reload.markUnitStale(unit, `${shape.label} was added at its end, behind what follows it in the file`)
    if (isMiddleware(shape) || overtaken.some((later) => isMiddleware(later.shape))) report()
    else {
      const before = layersOf(app)
      reload.lastSteps.push(() => hasShadowedRoute(app, before) && report())
    }
  }
}

/** A statement that runs again adds to an Express table that still has, further up, what it added before. */
export function noteRoutedTwice(reload: Reload, { module, shape }: Unit): void {
  for (const { unit, app } of appsRoutedBy(module, shape)) {
    if (hasFixedRoutes(app) || reload.replaced.units.has(unit)) continue
    reload.markUnitStale(unit, `what ${shape.label} gave it before still comes first`)
  }
}

/** `pairs` lead from the new statements to the old. The order of a table is that in which they first ran. */
export function noteReordered(reload: Reload, module: Module, pairs: ReadonlyMap<UnitShape, UnitShape>): void {
  const latest = new Map<unknown, UnitShape>()
  for (const [shape, old] of [...pairs].sort(([a], [b]) => a.id - b.id)) {
    for (const { unit, app } of appsRoutedBy(module, shape)) {
      const overtaken = latest.get(app)
      if (!overtaken || overtaken.id < old.id) latest.set(app, old)
      else if (hasFixedRoutes(app)) rebuild(reload, unit, app)
      else reload.markUnitStale(unit, `${shape.label} has moved in the file, but not in its table`)
    }
  }
}

/**
 * Whether a unit has to run again because an app was replaced: any statement that used the app, such as `mount(app)`
 * or a `start()` that listens, and the values `createServer(app)` and `app.get(…).post(…)`.
 */
export function followsReplacedApp(unit: Unit, concerns: Concern[]): boolean {
  const replaced = concerns.filter(({ cause }) => isApp(cause.before))
  if (replaced.length === 0) return false
  if (unit.shape.kind === 'statement') {
    // An app that an undo has brought back has its routes already.
    return replaced.some(({ cause }) => !cause.isRestored) || unit.activeEffects.length > 0
  }
  return valuesOf(unit).some((value) =>
    isApp(value) ? replaced.some(({ cause }) => cause.before === value) : hasMethod(value, 'listen'),
  )
}
