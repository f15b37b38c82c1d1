// The first half of a reload: gives modules their new texts and links, and works out what differs. Nothing runs.
import { Version } from '../../code/version.ts'
import { peek, type Export } from '../../modules/bindings.ts'
import type { Dependency } from '../../modules/dependency.ts'
import { affectedImporters, link } from '../../modules/link.ts'
import { newBatch, type Batch } from '../../modules/loader.ts'
import type { Module, ModuleState } from '../../modules/module.ts'
import { keyCause, valueCause } from '../dependents/causes.ts'
import { notifyImporters, notifyValue } from '../dependents/notify.ts'
import { takeOverCallers } from '../moves/functions.ts'
import type { Reload } from '../reload.ts'
import { edgesOf, followImports, modulesInUse, renumberModules } from './import-graph.ts'
import { editJson } from './json.ts'
import { changeState } from './names.ts'
import { compareUnits } from './units.ts'

function sameItems<T>(before: Iterable<T>, after: Iterable<T>, same: (a: T, b: T) => boolean): boolean {
  const [first, second] = [[...before], [...after]]
  return first.length === second.length && first.every((item, index) => same(item, second[index]!))
}

function hasSameExports(before: ModuleState, after: ModuleState): boolean {
  return (
    before.format === after.format &&
    sameItems(before.stars, after.stars, Object.is) &&
    sameItems(before.exports, after.exports, (a, b) => a[0] === b[0] && a[1] === b[1]) &&
    sameItems(
      before.reexports,
      after.reexports,
      ([as, a], [bs, b]) => as === bs && a.from === b.from && a.name === b.name,
    )
  )
}

/** What each name that a module imports means, or would have meant. */
function sourcesOf(module: Module, names: Iterable<string>): Map<string, Export> {
  return new Map(
    [...names].filter((name) => module.scope.declarationOf(name)).map((name) => [name, module.scope.sourceOf(name)]),
  )
}

function relink(reload: Reload, modules: Set<Module>, meanings: Map<Module, Map<string, Export>>): void {
  let inUse: Set<Dependency> | undefined
  for (const module of modules) {
    try {
      link(module)
    } catch (error) {
      // What an edited CommonJS file exports is known only when its edit has run.
      const isEarly = module.dependencies.some(
        (it) => modules.has(it as Module) && (it as Module).state.format !== 'module',
      )
      if (isEarly) {
        module.hasPendingLinks = true
        module.scope.syncSlots()
        reload.agenda.addImports(module)
      } else if ((inUse ??= modulesInUse(reload)).has(module)) throw error
    }
  }
  for (const [module, sources] of meanings) {
    const moved = [...sources].filter(
      ([name, source]) => module.scope.declarationOf(name) === 'import' && module.scope.sourceOf(name) !== source,
    )
    if (moved.length === 0) continue
    // A name's new source may not have run yet.
    const steps = moved.map(([name, source]) => {
      const before = peek(source)
      reload.redirected.set(before, module.scope.sourceOf(name))
      return (): void => {
        const after = peek(module.scope.sourceOf(name))
        notifyValue(
          reload,
          module,
          name,
          before,
          after,
          takeOverCallers(reload, before, after) ? { isMinor: true } : {},
        )
      }
    })
    reload.afterImports.set(module, steps)
    reload.agenda.addImports(module)
  }
}

function nextState(reload: Reload, module: Module, text: string, batch: Batch): ModuleState {
  const format = module.state.format === 'module' ? 'module' : undefined
  const version = new Version(module, { path: module.path, text, format })
  const { outline } = version
  // An undo goes back to the files that the old text imported, even if they are gone.
  const linked = reload.runtime.loader.request(version, outline.links, batch, reload.restoring?.imports.get(module))
  return { version, format: outline.format, declarations: new Map(outline.declarations), ...linked }
}

/** Tells those who read an export through a namespace that it has come, gone, or come to mean something else. */
function watchExports(reload: Reload, module: Module): void {
  const sources = new Map(module.exportNames(false).map((name) => [name, module.lookUp(name, false)]))
  reload.afterBodies.push(() => {
    const names = new Set(module.exportNames(false))
    for (const name of new Set([...sources.keys(), ...names])) {
      if (sources.has(name) !== names.has(name))
        notifyImporters(reload, module, name, keyCause(module, name, 'keys', names.has(name)))
      const was = sources.get(name)
      const now = module.lookUp(name, false)
      if (typeof was !== 'object' || typeof now !== 'object' || Object.is(peek(was), peek(now))) continue
      reload.redirected.set(peek(was), now)
      notifyImporters(reload, module, name, valueCause(module, name, peek(was), peek(now)))
    }
  })
}

/** Returns the modules that could not be compiled, but that nothing imports any more. */
export function editFiles(reload: Reload, texts: ReadonlyMap<Module, string>): Module[] {
  const { loader } = reload.runtime
  const batch = newBatch()
  const states = new Map<Module, ModuleState>()
  const broken = new Map<Module, unknown>()
  for (const [module, text] of texts) {
    try {
      if (module.state.format !== 'json') states.set(module, nextState(reload, module, text, batch))
    } catch (error) {
      broken.set(module, error)
    }
  }
  loader.complete(batch)
  for (const module of batch.modules) if (module.isLive) reload.newModules.add(module)
  const reshaped = [...states]
    .filter(([module, state]) => !hasSameExports(module.state, state))
    .map(([module]) => module)
  for (const module of reshaped) watchExports(reload, module)
  const affected = new Set([...states.keys(), ...affectedImporters(reshaped)])
  const meanings = new Map<Module, Map<string, Export>>()
  for (const module of affected) {
    const names = [...module.state.imports.keys(), ...(states.get(module)?.imports.keys() ?? [])]
    if (module.status === 'evaluated' && !module.isPrompt) meanings.set(module, sourcesOf(module, names))
  }
  reload.journal.onRollback(() => affected.forEach((module) => (module.scope.syncSlots(), module.refreshNamespaces())))
  const oldUnits = new Map([...states.keys()].map((module) => [module, module.units]))
  const [dropped, gained]: [Dependency[], Dependency[]] = [[], []]
  for (const [module, state] of states) {
    module.enrol()
    const had = new Set(edgesOf(module))
    const { requests } = module.state.version.outline.links
    reload.replaced.imports.set(
      module,
      new Map(requests.map(({ specifier }, index) => [specifier, module.dependencies[index]!])),
    )
    changeState(reload, module, state)
    reload.agenda.addImports(module)
    for (const specifier of module.loaded.keys()) {
      if (!state.version.source.text.includes(specifier.replace('import ', '')))
        reload.journal.put(module.loaded, specifier, undefined)
    }
    const has = new Set(edgesOf(module))
    dropped.push(...[...had].filter((it) => !has.has(it)))
    gained.push(...[...has].filter((it) => !had.has(it)))
  }
  const inUse = broken.size > 0 ? modulesInUse(reload) : undefined
  for (const [module, error] of broken) if (inUse!.has(module)) throw error
  loader.linkBatch(batch)
  relink(reload, affected, meanings)
  if (gained.length > 0) renumberModules(reload)
  for (const [module, { version }] of states)
    compareUnits(reload, oldUnits.get(module)!, version, version.outline.units)
  for (const [module, text] of texts) if (module.state.format === 'json') editJson(reload, module, text)
  followImports(reload, dropped, gained)
  return [...broken.keys()]
}
