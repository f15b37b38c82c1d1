import type { Namespace } from '../../ports.ts'
import { NAMESPACE, type Declaration, type Format } from '../../shapes.ts'
import type { Chunk } from '../code/chunk.ts'
import type { Run, Unit } from '../code/unit.ts'
import { Version } from '../code/version.ts'
import { isObject } from '../errors.ts'
import type { Runtime } from '../runtime.ts'
import type { Export } from './bindings.ts'
import { Dependency, type Lookup } from './dependency.ts'
import { getterFor } from './getters.ts'
import { LiveNamespace } from './namespace.ts'
import { ModuleScope } from './scope.ts'

/** One imported or re-exported name. */
export interface Link {
  from: Dependency
  name: string
  specifier: string
  version: Version
  position: number
  mayBeType?: boolean
}

/** What an edit replaces as a whole, and a rollback puts back. */
export interface ModuleState {
  version: Version
  format: Format | 'json'
  declarations: ReadonlyMap<string, Declaration>
  dependencies: readonly Dependency[]
  imports: ReadonlyMap<string, Link>
  /** From the exported name to the variable. */
  exports: ReadonlyMap<string, string>
  reexports: ReadonlyMap<string, Link>
  stars: readonly Dependency[]
  /** Set once the units are no longer simply those of `version`. */
  units?: readonly Unit[]
}

const TYPESCRIPT = ['.ts', '.tsx', '.cts']

/** A file, or the prompt, through all its versions. */
export class Module extends Dependency {
  readonly runtime: Runtime
  /** It changes only when the file has been renamed under its importers. */
  path: string
  /** False for a package's file that the kernel loads, and that nobody edits. */
  readonly isLive: boolean
  readonly interop: boolean
  scope!: ModuleScope
  state: ModuleState
  readonly firstVersion: Version
  isMain = false
  /** Its file is gone and nothing imports it. It is kept for an undo, or for the file's return. */
  isDeleted = false
  /** Its first script, until its first edit enrols it. */
  firstChunk: Chunk | undefined
  /** Runs its first version. */
  start: (() => Promise<void> | undefined) | undefined
  /** Settles when a module with top-level `await` can be started. */
  instantiated: Promise<unknown> | undefined
  /** The id of the unit that its first version has come to. */
  reached = -1
  /** CommonJS's `module`, which a JSON file has too. */
  commonJs: { exports: unknown; loaded?: boolean } | undefined
  self: unknown
  /** Whether it is an ES module that can use `require` and `__dirname`, as under tsx. */
  hasCommonJsNames = false
  /** What it has loaded with `require` or `import()`, by specifier. */
  readonly loaded = new Map<string, Module | { exports: unknown }>()
  /** The units that have loaded it that way. */
  readonly loadedBy = new Set<Unit>()
  /** Removed definitions, by key. */
  readonly retired = new Map<string, Unit>()
  /** Edited units that must wait for its top-level `await`. */
  readonly postponed = new Set<Unit>()
  /** Runs of edited statements, which end when its top-level `await` does. */
  readonly superseded: Run[] = []
  /** Units whose effects were ended because nothing imported the module any more. */
  stopped: Unit[] = []
  /** Imports that could not be resolved before their source had run. */
  hasPendingLinks = false
  #meta: object | undefined
  readonly #namespaces = new Map<string, LiveNamespace>()
  readonly #made = new Map<unknown, Export>()

  constructor(runtime: Runtime, path: string, text: string, isLive: boolean) {
    super()
    this.runtime = runtime
    this.path = path
    this.isLive = isLive
    this.interop = path === runtime.promptPath || TYPESCRIPT.some((extension) => path.endsWith(extension))
    const [declarations, imports, exports, reexports] = [new Map(), new Map(), new Map(), new Map()]
    const version = (this.firstVersion = new Version(this, { path, text }))
    this.state = { version, format: 'module', declarations, dependencies: [], imports, exports, reexports, stars: [] }
  }

  openScope(natives: string[]): ModuleScope {
    return (this.scope = new ModuleScope(this, natives))
  }

  get isPrompt(): boolean {
    return this.path === this.runtime.promptPath
  }

  get meta(): object {
    return (this.#meta ??= this.runtime.realm.importMeta(this.path, this.isMain))
  }

  get dependencies(): readonly Dependency[] {
    return this.state.dependencies
  }

  get units(): readonly Unit[] {
    const { units, version, format } = this.state
    return units ?? (format === 'json' ? [] : version.outline.units.map(({ id }) => version.unitOf(id)))
  }

  setState(next: ModuleState): void {
    for (const dependency of this.state.dependencies) dependency.importers.delete(this)
    for (const dependency of next.dependencies) dependency.importers.add(this)
    this.state = next
  }

  /** An object that stands for one of the module's paths in the list of what is stale. */
  assignmentKey(path: string): object {
    return this.#once(`=${path}`, () => () => path)
  }

  /** Lets edits find the functions of its first version. */
  enrol(): void {
    this.firstChunk?.enrol()
    this.firstChunk = undefined
  }

  execute(): Promise<void> | undefined {
    return this.runtime.loader.execute(this)
  }

  override finish(): void {
    this.refreshNamespaces()
    // In a cycle, what it imports has settled only now.
    if (this.cycleRoot !== this || this.dependencies.some(({ cycleRoot }) => cycleRoot === this)) this.scope.syncSlots()
    this.superseded.splice(0).forEach((run) => run.end())
    if (this.postponed.size > 0) this.runtime.triggers.moduleFinished(this)
  }

  #once(key: unknown, get: () => () => unknown): Export {
    if (!this.#made.has(key)) this.#made.set(key, { get: get() })
    return this.#made.get(key)!
  }

  follow(link: Link, visited?: Set<string>): Lookup {
    return link.name === NAMESPACE
      ? link.from.whole(this.#interopWith(link.from))
      : link.from.lookUp(link.name, this.interop, visited)
  }

  /** An ES module has one namespace, whoever imports it. */
  #interopWith(from: Dependency): boolean {
    return this.interop && from instanceof Module && from.state.format !== 'module'
  }

  /** The source of an imported name. One that is unresolved is tried again at each read. */
  importOf(local: string): Export {
    const link = this.state.imports.get(local)!
    const found = link.name === NAMESPACE && link.from.status !== 'evaluated' ? 'pending' : this.follow(link)
    if (typeof found === 'object') return found
    return this.#once(link, () => () => {
      const late = this.follow(link)
      if (typeof late === 'object') return late.get()
      if (late === 'pending') throw new ReferenceError(`Cannot access '${local}' before initialization`)
      throw new ReferenceError(`${local} is not defined: '${link.specifier}' no longer exports it`)
    })
  }

  viewOf(from: Dependency): Export {
    const view = this.#once(from, () => () => from.view(this.interop))
    view.isSettled ??= () => from.status === 'evaluated' && !from.failure
    return view
  }

  lookUp(name: string, interop: boolean, visited?: Set<string>): Lookup {
    const { format, exports, reexports, stars } = this.state
    if (format !== 'module') return this.#lookUpProperty(name, interop)
    const local = exports.get(name)
    if (local !== undefined) return this.scope.binding(local)
    const asked = `${this.path}\0${name}`
    if (visited?.has(asked)) return undefined
    visited = (visited ?? new Set()).add(asked)
    const link = reexports.get(name)
    if (link) return this.follow(link, visited)
    let found: Lookup
    for (const star of name === 'default' ? [] : stars) {
      const next = star.lookUp(name, this.interop, visited)
      if (next === 'ambiguous' || (typeof next === 'object' && typeof found === 'object' && next !== found))
        return 'ambiguous'
      if (typeof found !== 'object') found = next ?? found
    }
    return found
  }

  #lookUpProperty(name: string, interop: boolean): Lookup {
    const { commonJs, runtime } = this
    if (!commonJs || this.status === 'new' || this.status === 'linked') return 'pending'
    const { exports } = commonJs
    const has = isObject(exports) && name in exports
    const isWhole = name === 'default' && !(interop && has && exports.__esModule)
    if (isWhole) return this.#once(NAMESPACE, () => getterFor(runtime.realm, commonJs, 'exports'))
    if (has) return this.#once(name, () => getterFor(runtime.realm, commonJs, 'exports', name))
    return this.status === 'evaluating' ? 'pending' : undefined
  }

  exportNames(interop: boolean, visited = new Set<Dependency>()): string[] {
    const { format, exports, reexports, stars } = this.state
    if (format !== 'module') {
      const value = this.commonJs?.exports
      return ['default', ...(isObject(value) && (interop || format !== 'json') ? Object.keys(value) : [])]
    }
    if (visited.has(this)) return []
    visited.add(this)
    const starred = stars.flatMap((star) => star.exportNames(this.interop, visited))
    return [...exports.keys(), ...reexports.keys()].concat(starred.filter((name) => name !== 'default'))
  }

  #namespace(kind: 'plain' | 'interop' | 'required'): LiveNamespace {
    let namespace = this.#namespaces.get(kind)
    if (namespace) return namespace
    namespace = new LiveNamespace(() => {
      const found = new Map<string, Export>()
      // A program may have taken away the iterator of arrays.
      this.exportNames(kind === 'interop').forEach((name) => {
        const source = this.lookUp(name, kind === 'interop')
        if (typeof source === 'object') found.set(name, source)
      })
      return kind === 'required' ? found.set('__esModule', { get: () => true }) : found
    })
    this.#namespaces.set(kind, namespace)
    namespace.refresh()
    return namespace
  }

  namespace(interop: boolean): Namespace {
    return this.#namespace(interop && this.state.format !== 'module' ? 'interop' : 'plain').object
  }

  view(interop: boolean): object {
    return this.#namespace(interop && this.state.format !== 'module' ? 'interop' : 'plain').view
  }

  /** What `require` gives. As in Node, an ES module with a default export is marked for code that was compiled. */
  get exports(): unknown {
    if (this.state.format !== 'module') return this.commonJs!.exports
    const [whole, main] = [this.lookUp('module.exports', false), this.lookUp('default', false)]
    return typeof whole === 'object' ? whole.get() : this.#namespace(main ? 'required' : 'plain').object
  }

  refreshNamespaces(): void {
    for (const namespace of this.#namespaces.values()) namespace.refresh()
  }
}
