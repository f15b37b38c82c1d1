// Finds, loads and runs modules, and keeps the one instance of each.
import type { ImportMode, Namespace, Resolution } from '../../ports.ts'
import type { Links } from '../../shapes.ts'
import type { Version } from '../code/version.ts'
import { diagnosticIn, errorFrom, valueOf } from '../errors.ts'
import { needsCompiling } from '../paths.ts'
import type { Runtime } from '../runtime.ts'
import type { Dependency } from './dependency.ts'
import { Evaluator } from './evaluate.ts'
import { External } from './external.ts'
import { instantiate } from './instantiate.ts'
import { link, linksFrom } from './link.ts'
import { Module } from './module.ts'

/** The modules that one import brings in. They are linked together, or forgotten together. */
export interface Batch {
  modules: Module[]
  /** Every file that was read or tried. */
  paths: Set<string>
  unlinked: [Module, Links][]
}

export interface FailedImport {
  isMain: boolean
  /** Whether a file that does not exist yet might mend it. */
  lacksFile: boolean
  paths: Set<string>
}

export function newBatch(): Batch {
  return { modules: [], paths: new Set(), unlinked: [] }
}

export class Loader {
  readonly modules = new Map<string, Module>()
  /** Files that failed on their first import, which a save tries again. */
  readonly failed = new Map<string, FailedImport>()
  /** What is loaded for its own sake: the prompt, the program, and files that a package has asked for. */
  readonly roots = new Set<Module>()
  /** Folders that are loaded whole. */
  readonly groups = new Set<{ modules: Module[] }>()
  readonly evaluator = new Evaluator((dependency) => this.discard(dependency))
  /** Whether any module has had its effects ended for lack of importers. */
  hasStoppedModules = false
  /** Collects the modules that are loaded while a reload runs. */
  onLoad: ((module: Module) => void) | undefined
  readonly #runtime: Runtime
  readonly #externals = new Map<string, External>()
  /** The batches that are being evaluated, and so may yet fail. */
  readonly #open = new Set<Batch>()

  constructor(runtime: Runtime) {
    this.#runtime = runtime
  }

  liveModules(): Module[] {
    return [...this.modules.values()].filter(({ isLive, isDeleted }) => isLive && !isDeleted)
  }

  entries(): Module[] {
    return [...this.roots, ...[...this.groups].flatMap(({ modules }) => modules)]
  }

  /** Fails the modules that were terminated in the middle of being loaded or run. */
  abandonRunning(error: Error): void {
    this.onLoad = undefined
    this.#open.clear()
    for (const module of [...this.modules.values(), ...this.#externals.values()]) {
      if (module.status === 'evaluated' || module.status === 'waiting') continue
      if (module.status !== 'evaluating' && module instanceof External) continue
      module.failure = { error }
      this.discard(module)
    }
  }

  #module(path: string, isLive: boolean, batch: Batch, isMain = false): Module {
    const known = this.modules.get(path)
    if (known) return known
    const { workspace, options } = this.#runtime
    for (const { paths } of [batch, ...this.#open]) paths.add(path)
    const module = new Module(this.#runtime, path, valueOf(workspace.read(path, isLive && options.live)), isLive)
    module.isMain = isMain
    batch.unlinked.push([module, instantiate(module)])
    batch.modules.push(module)
    this.modules.set(path, module)
    this.onLoad?.(module)
    options.onProgress?.(batch.modules.length)
    return module
  }

  dependencyFor(target: Resolution, interop: boolean, batch: Batch): Dependency {
    if (target.kind === 'live') return this.#module(target.path, true, batch)
    const { realm, workspace } = this.#runtime
    if (
      target.kind === 'package' &&
      (this.modules.has(target.path) || workspace.isSandboxed() || needsCompiling(target.path))
    ) {
      return this.#module(target.path, false, batch)
    }
    const key = target.kind === 'builtin' ? target.id : `${interop}:${target.path}`
    let external = this.#externals.get(key)
    if (!external || external.failure) {
      external = new External(this.#runtime, () => realm.importExternal(target, interop)!)
      this.#externals.set(key, external)
      // A builtin runs no code of the program's, so it need not wait its turn.
      if (key.startsWith('node:')) void this.evaluator.evaluate(external)
    }
    return external
  }

  /** Resolves a version's requests, and reads the files that are new. */
  request(version: Version, links: Links, batch: Batch, known?: Map<string, Dependency>): ReturnType<typeof linksFrom> {
    const { module } = version
    return linksFrom(version, links, (specifier, position) => {
      if (known?.has(specifier)) return known.get(specifier)!
      const answer = this.#runtime.workspace.resolve(specifier, module.path, 'import')
      return this.dependencyFor(
        valueOf(answer, () => version.placeOf(position)),
        module.interop,
        batch,
      )
    })
  }

  /** Loads all that a batch imports. */
  complete(batch: Batch): void {
    for (const [module, links] of batch.unlinked) {
      module.setState({ ...module.state, ...this.request(module.state.version, links, batch) })
    }
    batch.unlinked.length = 0
  }

  linkBatch({ modules }: Batch): void {
    for (const module of modules) module.status = 'linked'
    for (const module of modules) link(module)
  }

  /** A module with top-level `await` can start only a moment after it was instantiated. */
  readiness(entries: Iterable<Dependency>): Promise<unknown> | undefined {
    const waiting: Promise<unknown>[] = []
    const unstarted = new Set(entries)
    for (const dependency of unstarted) {
      if (dependency.status !== 'linked') continue
      if (dependency instanceof Module && dependency.instantiated) waiting.push(dependency.instantiated)
      for (const next of dependency.dependencies) unstarted.add(next)
    }
    return waiting.length > 0 ? Promise.all(waiting) : undefined
  }

  execute(module: Module): Promise<void> | undefined {
    const { tracer } = this.#runtime
    if (module.hasPendingLinks) link(module)
    else module.scope.syncSlots()
    const { start } = module
    module.start = undefined
    return tracer.within(undefined, start!)?.finally(() => tracer.switchTo(undefined))
  }

  /** Forgets a module that failed or that a rejected reload loaded, so that the next import starts it afresh. */
  discard(dependency: Dependency): void {
    if (!(dependency instanceof Module) || this.modules.get(dependency.path) !== dependency) return
    this.modules.delete(dependency.path)
    this.roots.delete(dependency)
    this.#runtime.realm.forgetCommonJs(dependency.path)
    for (const unit of dependency.state.version.units.values()) unit.forget()
    for (const other of dependency.dependencies) other.importers.delete(dependency)
    for (const importer of [...dependency.importers]) if (importer.status === 'linked') this.discard(importer)
  }

  /** Drops what a failed import left unstarted, and has a save try it again. */
  #abandon(batch: Batch, entry: string | undefined, isMain: boolean, error: unknown): void {
    const lacksFile = String(diagnosticIn(error)?.code).endsWith('MODULE_NOT_FOUND')
    this.#open.delete(batch)
    for (const module of batch.modules) if (module.status === 'new' || module.status === 'linked') this.discard(module)
    if (entry !== undefined && batch.paths.has(entry) && this.#open.size === 0)
      this.failed.set(entry, { isMain, lacksFile, paths: batch.paths })
  }

  #prepare(target: Resolution, interop: boolean, batch: Batch, isMain: boolean): Dependency {
    const entry =
      isMain && target.kind !== 'builtin'
        ? this.#module(target.path, true, batch, true)
        : this.dependencyFor(target, interop, batch)
    this.complete(batch)
    this.linkBatch(batch)
    return entry
  }

  /** Loads and runs a file or package. Everything up to the first `await` of the program happens before it returns. */
  load(
    target: Resolution,
    interop: boolean,
    isMain = false,
    canWait = true,
  ): { entry: Dependency; done?: Promise<void> } {
    const batch = newBatch()
    const path = target.kind === 'builtin' ? undefined : target.path
    const fail = (error: unknown): never => {
      this.#abandon(batch, path, isMain, error)
      throw error
    }
    const run = (entry: Dependency): Promise<void> | undefined => {
      this.#open.add(batch)
      try {
        return this.evaluator.evaluate(entry)
      } finally {
        this.#open.delete(batch)
      }
    }
    try {
      if (path !== undefined) this.failed.delete(path)
      const entry = this.#prepare(target, interop, batch, isMain)
      if (this.hasStoppedModules && entry instanceof Module) this.#runtime.triggers.moduleWanted(entry)
      const ready = this.readiness([entry])
      if (!canWait && (ready || entry.status === 'waiting')) throw requiresAwait(path!)
      // Either way takes as many turns, so that imports of one module settle in the order in which they were made.
      const done = ready ? ready.then(() => run(entry)) : run(entry)?.then()
      return { entry, done: done?.catch(fail) }
    } catch (error) {
      return fail(error)
    }
  }

  #resolve(specifier: string, importer: Module, mode: ImportMode): Resolution {
    return valueOf(this.#runtime.workspace.resolve(specifier, importer.path, mode))
  }

  async import(specifier: string, importer: Module): Promise<{ namespace: Namespace }> {
    const unit = this.#runtime.tracer.owner?.unit
    // The importer's own statements go on first.
    await undefined
    const { entry, done } = this.load(this.#resolve(specifier, importer, 'import'), importer.interop)
    await done
    if (entry instanceof Module) {
      importer.loaded.set(`import ${specifier}`, entry)
      if (unit) entry.loadedBy.add(unit)
    }
    return { namespace: entry.namespace(importer.interop) }
  }

  requireFile(target: Resolution & { path: string }): Module {
    const { entry, done } = this.load(target, false, false, false)
    if (done) throw requiresAwait(target.path)
    return entry as Module
  }

  require(specifier: string, importer: Module): unknown {
    const { realm, tracer } = this.#runtime
    let loaded = importer.loaded.get(specifier)
    if (!loaded || (loaded instanceof Module && this.modules.get(loaded.path) !== loaded)) {
      const target = this.#resolve(specifier, importer, 'require')
      const external =
        target.kind !== 'live' && tracer.within(undefined, () => realm.requireExternal(target, importer.path))
      loaded = external || this.requireFile(target as Resolution & { path: string })
      importer.loaded.set(specifier, loaded)
    }
    if (loaded instanceof Module && tracer.current && !tracer.isProbing) loaded.loadedBy.add(tracer.current.unit)
    return loaded.exports
  }
}

function requiresAwait(path: string): Error {
  const message = `require() cannot load ${path}, since it or one of its imports has top-level await. Use import().`
  return errorFrom({ name: 'Error', message, code: 'ERR_REQUIRE_ASYNC_MODULE' })
}
