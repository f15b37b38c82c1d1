// Folders whose every file is imported, for the kit's `implementations`.
import type { Namespace } from '../../ports.ts'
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

  constructor(runtime: Runtime, path: string, onFiles: (files: Map<string, Namespace>) => void) {
    this.#runtime = runtime
    this.#path = path
    this.#onFiles = onFiles
  }

  #list(): string[] {
    return valueOf(this.#runtime.workspace.list(this.#path))
  }

  #announce(): void {
    this.#onFiles(new Map(this.modules.map((module) => [stemOf(module.path), module.namespace(true)])))
  }

  *#load(): Steps<Module[]> {
    const modules: Module[] = []
    for (const path of this.#list()) {
      const { entry, done } = this.#runtime.loader.load({ kind: 'live', path }, false)
      if (done) yield done
      modules.push(entry as Module)
    }
    return modules
  }

  async open(): Promise<void> {
    const steps = this.#load()
    let step = steps.next()
    for (; !step.done; step = steps.next()) await step.value
    this.modules = step.value
    this.#announce()
  }

  /** Called before a reload starts, so that a rollback ends by announcing the old files, running their old code. */
  prepare(reload: Reload): void {
    const { modules } = this
    reload.journal.onRollback(() => ((this.modules = modules), this.#announce()))
    const listed = new Set(this.#list())
    this.modules = modules.filter(({ path }) => listed.has(path))
    followImports(
      reload,
      modules.filter(({ path }) => !listed.has(path)),
      [],
    )
  }

  *update(reload: Reload): Steps {
    const known = new Set(this.modules)
    this.modules = yield* this.#load()
    for (const module of this.modules) if (!known.has(module)) reload.note(module, stemOf(module.path), 'added')
    this.#announce()
  }
}
