import type { KernelOptions, Realm, Workspace } from '../ports.ts'
import { PROMPT_FILE } from '../shapes.ts'
import type { ClassRecord } from './code/class-record.ts'
import { ChunkRegistry } from './code/registry.ts'
import { Tracer } from './code/tracer.ts'
import { Loader } from './modules/loader.ts'
import type { Module } from './modules/module.ts'
import { relativePath } from './paths.ts'
import { StaleList } from './reload/stale-list.ts'

/** What the program's own code can set off, which the reloader takes up. */
export interface Triggers {
  /** Runs the statements of a TypeScript namespace, as a module is first evaluated. */
  runNamespace(module: Module, start: number, end: number): void
  /** Old code has just made a class that has been edited since. */
  classIsBehind(record: ClassRecord): void
  /** The program has asked for a module, whose effects may have been ended when nothing imported it. */
  moduleWanted(module: Module): void
  /** A module that was edited during its top-level `await` has finished. */
  moduleFinished(module: Module): void
}

/** What all parts of one kernel share. */
export class Runtime {
  readonly workspace: Workspace
  readonly realm: Realm
  readonly options: KernelOptions
  readonly promptPath: string
  readonly tracer: Tracer
  readonly loader: Loader
  readonly chunks = new ChunkRegistry()
  readonly stale = new StaleList()
  triggers!: Triggers

  constructor(workspace: Workspace, realm: Realm, options: KernelOptions) {
    this.workspace = workspace
    this.realm = realm
    this.options = options
    this.promptPath = `${options.cwd}${options.cwd.endsWith('/') ? '' : '/'}${PROMPT_FILE}`
    this.tracer = new Tracer(realm, options.live)
    this.loader = new Loader(this)
  }

  /** A path as reports show it. */
  shown(path: string): string {
    return relativePath(this.options.cwd, path)
  }
}
