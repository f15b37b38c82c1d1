// The prompt is a module that grows: each input is an edit that adds to it, or to the module that has been entered.
import { NAMESPACE, type Declaration } from '../shapes.ts'
import { evaluatePiece } from './code/chunk.ts'
import { Version } from './code/version.ts'
import { valueOf } from './errors.ts'
import type { Dependency } from './modules/dependency.ts'
import { ORIGINAL_EVAL } from './modules/instantiate.ts'
import { checkLinks, linksFrom } from './modules/link.ts'
import { Module, type Link, type ModuleState } from './modules/module.ts'
import { peek } from './modules/bindings.ts'
import { stemOf } from './paths.ts'
import { compareUnit } from './reload/compare-units.ts'
import { changeState } from './reload/names.ts'
import { Reload, type Steps } from './reload/reload.ts'
import { Transaction } from './reload/transaction.ts'
import { work } from './reload/work.ts'
import type { Runtime } from './runtime.ts'

const LAST_VALUE = '_'

function createModule(runtime: Runtime): Module {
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
function extend(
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

export class Prompt {
  readonly module: Module
  /** The module that inputs are evaluated in. */
  current: Module
  readonly #runtime: Runtime
  readonly #running = new Set<Transaction>()
  /** Once the user declares `_`, it is theirs. */
  #keepsLastValue = true

  constructor(runtime: Runtime) {
    this.#runtime = runtime
    this.module = this.current = createModule(runtime)
  }

  #versionOf(code: string): Version {
    const text = valueOf(this.#runtime.workspace.promptText(code))
    return new Version(this.current, { path: this.#runtime.promptPath, text, format: 'module' })
  }

  *#import(specifier: string, importer: Module): Steps<Dependency> {
    const { workspace, loader } = this.#runtime
    const { entry, done } = loader.load(
      valueOf(workspace.resolve(specifier, importer.path, 'import')),
      importer.interop,
    )
    if (done) yield done
    return entry
  }

  *#input(reload: Reload, code: string): Steps {
    const version = this.#versionOf(code)
    const { module } = version
    const { links, declarations, units } = version.outline
    const found = new Map<string, Dependency>()
    for (const { specifier } of links.requests) found.set(specifier, yield* this.#import(specifier, module))
    const { imports, dependencies } = linksFrom(version, links, (specifier) => found.get(specifier)!)
    checkLinks(module, imports.values())
    if (declarations.length > 0 || dependencies.length > 0)
      extend(reload, module, declarations, new Map(imports), [...dependencies])
    if (declarations.some(([name]) => name === LAST_VALUE))
      reload.journal.onCommit(() => (this.#keepsLastValue = false))
    this.#declare(reload, version)
    yield* work(reload)
    if (units.at(-1)?.kind !== 'statement') reload.result = undefined
  }

  /** A function or class that is declared again is an edit. Everything else runs. */
  #declare(reload: Reload, version: Version): void {
    const { module, outline } = version
    const definitions = outline.units.filter(({ key }) => key)
    if (definitions.length > 0) module.enrol()
    const existing = new Map(definitions.length > 0 ? module.units.map((unit) => [unit.shape.key, unit]) : [])
    for (const shape of outline.units) {
      const old = shape.key ? existing.get(shape.key) : undefined
      const isEdit = old?.shape.kind === shape.kind && (shape.kind === 'function' || shape.kind === 'class')
      if (isEdit && this.#stillHolds(old)) compareUnit(reload, old, version, shape)
      else reload.agenda.taskFor(version.unitOf(shape.id)).action = shape.kind === 'statement' ? 'ran' : 'added'
    }
    if (definitions.length === 0) return
    const replaced = new Set([...outline.declarations.map(([name]) => name)])
    const kept = [...new Set(module.isPrompt ? existing.values() : module.units)].filter(
      (unit) =>
        unit.version !== version &&
        !(unit.shape.names.length > 0 && unit.shape.names.every((name) => replaced.has(name))),
    )
    changeState(reload, module, {
      ...module.state,
      units: [...kept, ...definitions.map(({ id }) => version.unitOf(id))],
    })
  }

  /** The program may have assigned something else to the variable, and then declaring it again must set it. */
  #stillHolds({ module, version, shape }: Module['units'][number]): boolean {
    const { chunks } = this.#runtime
    const value = peek(module.scope.binding(shape.names[0]!))
    const identity = version.identityOf(shape.sites[0]!.id)
    return shape.kind === 'class' ? identity.records.length > 0 : chunks.siteOf(value)?.identity === identity
  }

  async #transact(steps: (reload: Reload) => Steps): Promise<{ value: unknown }> {
    const reload = new Reload(this.#runtime, 'prompt')
    const transaction = new Transaction(
      reload,
      steps(reload),
      () => [],
      () => this.#running.delete(transaction),
    )
    this.#running.add(transaction)
    transaction.start()
    const outcome = await transaction.outcome
    if ('error' in outcome) throw outcome.error
    if (outcome.report.stale.length > 0) this.#runtime.options.onReload(outcome.report)
    return { value: reload.result }
  }

  async evaluate(code: string): Promise<{ value: unknown }> {
    const result = await this.#transact((reload) => this.#input(reload, code))
    this.remember(result.value)
    return result
  }

  remember(value: unknown): void {
    if (this.#keepsLastValue && value !== undefined) this.module.scope.binding(LAST_VALUE).set(value)
  }

  /** Imports a file and all that it exports, now and after later edits. A default export is named after the file. */
  async load(file: string): Promise<string[]> {
    const names: string[] = []
    const importFile = (): Steps<Dependency> => this.#import(file, this.module)
    const bringIn = (reload: Reload, from: Dependency): void => void names.push(...this.#bringIn(reload, from, file))
    await this.#transact(function* (reload) {
      bringIn(reload, yield* importFile())
    })
    return names
  }

  readonly #loaded = new Map<Dependency, { file: string; names: Set<string> }>()

  #bringIn(reload: Reload, from: Dependency, specifier: string): string[] {
    const { module } = this
    const known = this.#loaded.get(from)?.names
    const links = new Map<string, Link>()
    for (const name of from.exportNames(true)) {
      const source = from.lookUp(name, true)
      if (typeof source !== 'object' || name === NAMESPACE) continue
      const local = name === 'default' ? defaultName(peek(source), specifier) : name
      const isTaken = name === 'default' && from.exportNames(true).includes(local)
      if (
        isIdentifier(local) &&
        !isTaken &&
        !(reload.cause !== 'prompt' && (known?.has(local) || module.scope.declarationOf(local)))
      ) {
        links.set(local, { from, name, specifier, version: module.state.version, position: 0 })
      }
    }
    this.#loaded.set(from, { file: specifier, names: new Set([...(known ?? []), ...links.keys()]) })
    extend(
      reload,
      module,
      [...links.keys()].map((name) => [name, 'import']),
      links,
      [from],
    )
    return [...links.keys()]
  }

  /** Puts in scope what the loaded files have come to export. */
  bringInNewExports(files: readonly string[]): void {
    const reload = new Reload(this.#runtime, 'save')
    for (const [from, { file }] of this.#loaded) {
      if (from instanceof Module && files.includes(this.#runtime.shown(from.path))) this.#bringIn(reload, from, file)
    }
  }

  async enter(file: string | undefined): Promise<void> {
    if (file === undefined) return void (this.current = this.module)
    const importFile = (): Steps<Dependency> => this.#import(file, this.module)
    let entry: Dependency | undefined
    await this.#transact(function* () {
      entry = yield* importFile()
    })
    if (!(entry instanceof Module) || !entry.isLive || entry.state.format === 'json') {
      throw new TypeError(`${file} is not a live JavaScript or TypeScript file, so the prompt cannot enter it.`)
    }
    this.#runtime.loader.roots.add(entry)
    this.current = entry
  }

  peek(expression: string): { value: unknown } | undefined {
    try {
      const version = this.#versionOf(expression)
      const { units, declarations, links } = version.outline
      const [unit] = units
      if (
        units.length !== 1 ||
        unit!.kind !== 'statement' ||
        unit!.awaits ||
        declarations.length + links.requests.length > 0
      )
        return undefined
      const run = evaluatePiece<() => unknown[]>(version, { type: 'unit', id: unit!.id })
      return this.#runtime.tracer.isPure(run) ? { value: run()[0] } : undefined
    } catch {
      // Half-typed code has no value.
      return undefined
    }
  }

  abandon(error: Error): void {
    for (const transaction of this.#running) transaction.abort(error)
  }
}

function isIdentifier(name: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) && name !== 'default'
}

function defaultName(value: unknown, specifier: string): string {
  const own = typeof value === 'function' ? value.name : ''
  return isIdentifier(own)
    ? own
    : stemOf(specifier).replace(/[-. ]+(.)/g, (_, initial: string) => initial.toUpperCase())
}
