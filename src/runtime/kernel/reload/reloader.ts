// Starts reloads, one at a time, and keeps what lasts between them: pending files and history.
import type { Diagnostic, ReloadCause, ReloadReport } from '../../reports.ts'
import type { ClassRecord } from '../code/class-record.ts'
import type { Module } from '../modules/module.ts'
import type { Runtime } from '../runtime.ts'
import { catchUpClass, runPostponed } from './catch-up.ts'
import { editFromDisk } from './compare/disk.ts'
import { editFiles } from './compare/edit-files.ts'
import { leadsToStopped, followImports } from './compare/import-graph.ts'
import type { Folder } from './folders.ts'
import { History, isEmpty, type Reversal } from './history.ts'
import { Reload, type Steps } from './reload.ts'
import { findUnits, scheduleRerun } from './rerun.ts'
import { diagnose, Transaction, type Outcome } from './transaction.ts'
import { restoreVariables } from './units/assignments.ts'
import { work } from './work.ts'

const SUPERSEDED = new Error('A newer reload took its place')

interface Plan {
  cause: ReloadCause
  /** Absolute. The steps may add to it. */
  files: Set<string>
  steps(reload: Reload): Steps
  onOutcome?(outcome: Outcome, reload: Reload): void
}

export class Reloader {
  /** Files whose running code differs from the disk. */
  readonly pending = new Set<string>()
  error: Diagnostic | undefined
  readonly folders = new Set<Folder>()
  readonly #runtime: Runtime
  readonly #history = new History()
  #running: Transaction | undefined

  constructor(runtime: Runtime) {
    this.#runtime = runtime
  }

  /** The files of a reload that is waiting. */
  get underWay(): string[] {
    return this.#running?.files() ?? []
  }

  abandon(error: Error): void {
    this.#running?.abort(error)
  }

  async #run({ cause, files, steps, onOutcome }: Plan): Promise<ReloadReport> {
    const runtime = this.#runtime
    this.abandon(SUPERSEDED)
    const reload = new Reload(runtime, cause)
    const shown = (): string[] => [...files].map((path) => runtime.shown(path))
    const reportOf = (outcome: Outcome): ReloadReport =>
      'report' in outcome ? outcome.report : { ok: false, cause, files: shown(), error: outcome.diagnostic }
    let announced: Promise<void> | undefined
    const transaction = new Transaction(reload, steps(reload), shown, (outcome) => {
      this.#running = undefined
      onOutcome?.(outcome, reload)
      const announce = (): void => runtime.options.onReload(reportOf(outcome))
      if ('report' in outcome && outcome.disposing) announced = outcome.disposing.then(announce)
      else if ('report' in outcome || outcome.error !== SUPERSEDED) announce()
    })
    this.#running = transaction
    transaction.start()
    const outcome = await transaction.outcome
    await announced
    return reportOf(outcome)
  }

  /** Gives modules new texts, does the work that follows, and lets each folder judge the result. */
  *#apply(reload: Reload, edit: () => void): Steps {
    for (const folder of this.folders) folder.prepare(reload)
    edit()
    yield* work(reload)
    reload.at = undefined
    for (const folder of this.folders) yield* folder.update(reload)
  }

  /** Imports again the files that failed because of these. One that goes on to wait does not hold the reload up. */
  #retryFailed(reload: Reload, paths: readonly string[] | undefined, files: Set<string>): void {
    const { loader, options } = this.#runtime
    const isNew = (path: string): boolean => !loader.modules.has(path)
    for (const [path, failed] of [...loader.failed]) {
      const touched = paths?.filter((it) => failed.paths.has(it) || (failed.lacksFile && isNew(it))) ?? [path]
      if (touched.length === 0 || !loader.failed.has(path)) continue
      const isOwnFault = [...files].every((it) => touched.includes(it))
      const onLoad = loader.onLoad
      loader.onLoad = undefined
      try {
        const { entry, done } = loader.load({ kind: 'live', path }, false, failed.isMain)
        loader.roots.add(entry as Module)
        files.add(path)
        reload.note(entry as Module, this.#runtime.shown(path), 'ran')
        done?.catch((error: unknown) => {
          options.onReload({
            ok: false,
            cause: 'save',
            files: [this.#runtime.shown(path)],
            error: diagnose(reload, error),
          })
        })
      } catch (error) {
        // A draft that is still broken must not hold back edits to files that run.
        if (!isOwnFault || (reload.changes.length > 0 && !failed.isMain)) continue
        files.add(path)
        throw error
      } finally {
        loader.onLoad = onLoad
      }
    }
  }

  /** A save, or with `schedule`, a rerun. Either brings the pending files along. */
  #fromDisk(
    cause: ReloadCause,
    paths: readonly string[] | undefined,
    schedule?: (reload: Reload, files: Set<string>) => void,
  ): Promise<ReloadReport> {
    this.abandon(SUPERSEDED)
    const { loader } = this.#runtime
    // A package that has been installed can let a pending edit apply, but is not itself reloaded.
    const files = new Set(paths?.filter((path) => !path.includes('/node_modules/')))
    const texts = new Map<Module, string>()
    const candidates = new Set([
      ...(paths ?? loader.modules.keys()),
      ...(cause === 'rerun' && !this.error ? [] : this.pending),
    ])
    const edit = (reload: Reload): void => {
      editFromDisk(reload, candidates, files, texts, this.pending)
      schedule?.(reload, files)
    }
    const retry = (reload: Reload): void => this.#retryFailed(reload, paths, files)
    const apply = (reload: Reload): Steps => this.#apply(reload, () => edit(reload))
    return this.#run({
      cause,
      files,
      *steps(reload) {
        yield* apply(reload)
        retry(reload)
      },
      onOutcome: (outcome, { replaced, skipped, changesFolder }) => {
        if ('report' in outcome) {
          for (const path of candidates) this.pending.delete(path)
          for (const path of skipped) this.pending.add(path)
          this.error = undefined
          return this.#history.record({ texts, replaced }, changesFolder)
        }
        const rejected = [...files].filter((path) => loader.modules.has(path) && candidates.has(path))
        for (const path of rejected) this.pending.add(path)
        if (rejected.length > 0) this.error = outcome.diagnostic
      },
    })
  }

  save(paths: readonly string[] | undefined): Promise<ReloadReport> {
    return this.#fromDisk('save', paths)
  }

  async rerun(name: string, current: Module): Promise<ReloadReport> {
    // A name that only a pending edit has is looked up once that is in place.
    if (!this.error) findUnits(this.#runtime, name, current)
    return this.#fromDisk('rerun', [], (reload, files) => {
      reload.refreshesAll = name === '*'
      for (const unit of findUnits(this.#runtime, name, current)) {
        files.add(unit.module.path)
        scheduleRerun(reload, unit)
      }
    })
  }

  /** An undo is a reload to the earlier texts, in which replaced values come back in place of running again. */
  async reverse(cause: 'undo' | 'redo'): Promise<ReloadReport> {
    this.abandon(SUPERSEDED)
    const { past, future } = this.#history
    const [from, to] = cause === 'undo' ? [past, future] : [future, past]
    const reversal = from.at(-1)
    if (!reversal) throw new Error(`There is no reload to ${cause}.`)
    if (cause === 'undo' && isEmpty(reversal)) {
      past.pop()
      throw new Error(
        'The last reload only added or removed a file, which stays as it is on disk. Another .undo takes back the reload before it.',
      )
    }
    const { loader, workspace } = this.#runtime
    const texts = new Map([...reversal.texts].filter(([module]) => loader.modules.get(module.path) === module))
    const current = new Map([...texts.keys()].map((module) => [module, module.state.version.source.text]))
    const units = [...reversal.replaced.units.keys()]
    const edit = (reload: Reload): void => {
      reload.restoring = reversal.replaced
      editFiles(reload, texts)
      restoreVariables(reload, reversal.replaced)
      for (const unit of units)
        if (unit.version === unit.module.state.version) reload.agenda.taskFor(unit).action ??= 'reset'
    }
    return this.#run({
      cause,
      files: new Set([...texts.keys(), ...units.map(({ module }) => module)].map(({ path }) => path)),
      steps: (reload) => this.#apply(reload, () => edit(reload)),
      onOutcome: (outcome, { replaced }) => {
        if (!('report' in outcome)) return
        from.pop()
        reversal.replaced.isReversed = true
        to.push({ texts: current, replaced } satisfies Reversal)
        for (const [{ path }, text] of texts) {
          const read = workspace.read(path, true)
          if ('value' in read && read.value === text) this.pending.delete(path)
          else this.pending.add(path)
        }
      },
    })
  }

  /** Runs work that the program has set off, once no other reload is under way. */
  #whenIdle(module: Module, steps: (reload: Reload) => Steps): void {
    const start = (): void => {
      if (this.#running) void this.#running.outcome.then(start)
      else void this.#run({ cause: 'save', files: new Set([module.path]), steps })
    }
    void Promise.resolve().then(start)
  }

  classIsBehind(record: ClassRecord): void {
    if (record.shape.fullHash === record.identity.shape.fullHash) return
    this.#whenIdle(record.chunk.version.module, (reload) => catchUpClass(reload, record))
  }

  moduleWanted(module: Module): void {
    if (!leadsToStopped(module)) return
    this.#whenIdle(module, (reload) => (followImports(reload, [], [module]), work(reload)))
  }

  moduleFinished(module: Module): void {
    this.#whenIdle(module, (reload) => runPostponed(reload, module))
  }
}
