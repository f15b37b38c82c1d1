// Folders whose every file is imported, for the kit's `implementations`.
import type { Namespace } from '../../ports.ts'
import type { Run } from '../code/unit.ts'
import { valueOf } from '../errors.ts'
import type { Module } from '../modules/module.ts'
import { stemOf } from '../paths.ts'
import type { Runtime } from '../runtime.ts'
import { followImports } from './compare/import-graph.ts'
import type { Reload, Steps } from './reload.ts'

export class Folder {
  modules: Module[] = []
  readonly #runtime: Runtime
  readonly #path: string
  readonly #onFiles: (files: Map<string, Namespace>) => void
  /** The run of the statement that asked for it. */
  readonly #owner: Run | undefined
  #hasBeenMissed = false

  constructor(runtime: Runtime, path: string, onFiles: (files: Map<string, Namespace>) => void) {
    this.#runtime = runtime
    this.#path = path
    this.#onFiles = onFiles
    this.#owner = runtime.tracer.owner
  }

  /** What was typed cannot be edited, so it stands in the way of one reload only. */
  get #isNeeded(): boolean {
    const owner = this.#owner
    return owner && !owner.unit.version.isTyped ? owner.unit.run === owner : !this.#hasBeenMissed
  }

  #announce(): void {
    this.#onFiles(new Map(this.modules.map((module) => [stemOf(module.path), module.namespace(true)])))
  }

  *#load(paths: string[]): Steps<Module[]> {
    const modules: Module[] = []
    for (const path of paths) {
      const { entry, done } = this.#runtime.loader.load({ kind: 'live', path }, false)
      if (done) yield done
      modules.push(entry as Module)
    }
    return modules
  }

  async open(): Promise<void> {
    const steps = this.#load(valueOf(this.#runtime.workspace.list(this.#path)))
    let step = steps.next()
    for (; !step.done; step = steps.next()) await step.value
    this.modules = step.value
    this.#announce()
  }

  /** Called before a reload starts, so that a rollback ends by announcing the old files, with their old code and contract. */
  prepare(reload: Reload): void {
    const { modules } = this
    reload.journal.afterRollback(() => ((this.modules = modules), this.#announce()))
    const listing = this.#runtime.workspace.list(this.#path)
    const listed = new Set('value' in listing ? listing.value : [])
    this.modules = modules.filter(({ path }) => listed.has(path))
    if (listed.size !== modules.length || this.modules.length < modules.length) reload.changesFolder = true
    followImports(
      reload,
      modules.filter(({ path }) => !listed.has(path)),
      [],
    )
  }

  *update(reload: Reload): Steps {
    const listing = this.#runtime.workspace.list(this.#path)
    // Only now is it known whether the edit has taken away the statement that needs a missing folder.
    const isNeeded = this.#isNeeded
    this.#hasBeenMissed = 'fault' in listing
    if (this.#hasBeenMissed && !isNeeded) return
    const known = new Set(this.modules)
    this.modules = yield* this.#load(valueOf(listing))
    for (const module of this.modules) if (!known.has(module)) reload.note(module, stemOf(module.path), 'added')
    this.#announce()
  }
}
