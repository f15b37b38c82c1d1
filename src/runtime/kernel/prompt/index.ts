// The prompt is a module that grows: each input is an edit that adds to it, or to the module that has been entered.
import type { InputPlace } from '../../reports.ts'
import { evaluatePiece } from '../code/chunk.ts'
import { Version } from '../code/version.ts'
import { valueOf } from '../errors.ts'
import { peek } from '../modules/bindings.ts'
import type { Dependency } from '../modules/dependency.ts'
import { checkLinks, linksFrom } from '../modules/link.ts'
import { Module } from '../modules/module.ts'
import { plainly } from '../modules/namespace.ts'
import { changeState } from '../reload/compare/names.ts'
import { compareUnit } from '../reload/compare/units.ts'
import { Reload, type Steps } from '../reload/reload.ts'
import { Transaction } from '../reload/transaction.ts'
import { work } from '../reload/work.ts'
import type { Runtime } from '../runtime.ts'
import { LoadedFiles } from './loaded-files.ts'
import { createModule, extend, LAST_VALUE } from './module.ts'

export class Prompt {
  readonly module: Module
  /** The module that inputs are evaluated in. */
  current: Module
  readonly loaded: LoadedFiles
  readonly #runtime: Runtime
  readonly #running = new Set<Transaction>()
  /** Once the user declares `_`, it is theirs. */
  #keepsLastValue = true

  constructor(runtime: Runtime) {
    this.#runtime = runtime
    this.module = this.current = createModule(runtime)
    this.loaded = new LoadedFiles(this.module)
  }

  #versionOf(code: string, place?: InputPlace): Version {
    const text = valueOf(this.#runtime.workspace.promptText(code))
    return new Version(this.current, { path: this.#runtime.promptPath, text, format: 'module' }, place)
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

  *#input(reload: Reload, code: string, place: InputPlace | undefined): Steps {
    const version = this.#versionOf(code, place)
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

  async evaluate(code: string, place?: InputPlace): Promise<{ value: unknown }> {
    const result = await this.#transact((reload) => this.#input(reload, code, place))
    this.remember(result.value)
    return result
  }

  remember(value: unknown): void {
    if (this.#keepsLastValue && value !== undefined) this.module.scope.binding(LAST_VALUE).set(value)
  }

  async load(file: string): Promise<string[]> {
    const names: string[] = []
    const importFile = (): Steps<Dependency> => this.#import(file, this.module)
    const bringIn = (reload: Reload, from: Dependency): void => void names.push(...this.loaded.add(reload, from, file))
    await this.#transact(function* (reload) {
      bringIn(reload, yield* importFile())
    })
    return names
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
      return this.#runtime.tracer.isPure(run) ? { value: plainly(run()[0]) } : undefined
    } catch {
      // Half-typed code has no value.
      return undefined
    }
  }

  abandon(error: Error): void {
    for (const transaction of this.#running) transaction.abort(error)
  }
}
