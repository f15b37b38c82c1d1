// Runs a reload's steps, and commits or rolls back.
import type { AppliedReload, Diagnostic } from '../../reports.ts'
import { placeOfError } from '../code/stack-traces.ts'
import { diagnosticIn } from '../errors.ts'
import { recallEscaped } from './functions/escaped.ts'
import { reportLoops } from './functions/loops.ts'
import { confirmSuspects } from './functions/suspects.ts'
import type { Reload, Steps } from './reload.ts'
import { runDisposals } from './units/disposal.ts'

export type Outcome =
  { report: AppliedReload; disposing?: Promise<unknown> } | { error: unknown; diagnostic: Diagnostic }

function now(): number {
  return (globalThis as { performance?: { now(): number } }).performance?.now() ?? Date.now()
}

function describe(thrown: unknown): Diagnostic {
  try {
    if (thrown instanceof Error) return { name: String(thrown.name), message: String(thrown.message) }
    return { name: 'Uncaught', message: typeof thrown === 'object' ? JSON.stringify(thrown) : String(thrown as string) }
  } catch {
    return { name: 'Uncaught', message: 'a value that cannot be printed' }
  }
}

export function diagnose(reload: Reload, thrown: unknown): Diagnostic {
  const known = diagnosticIn(thrown)
  const { version, offset } = placeOfError(thrown) ?? { version: reload.at?.version, offset: reload.at?.id }
  const found = known?.file ? known : { ...(known ?? describe(thrown)), ...version?.placeOf(offset!) }
  return found.file ? { ...found, file: reload.runtime.shown(found.file) } : found
}

export class Transaction {
  readonly reload: Reload
  readonly outcome: Promise<Outcome>
  isOver = false
  readonly #steps: Steps
  readonly files: () => string[]
  readonly #start = now()
  readonly #settle: (outcome: Outcome) => void

  /** `onOutcome` is called in the same synchronous step as the commit or rollback. */
  constructor(reload: Reload, steps: Steps, files: () => string[], onOutcome: (outcome: Outcome) => void) {
    this.reload = reload
    this.#steps = steps
    this.files = files
    let resolve!: (outcome: Outcome) => void
    this.outcome = new Promise((done) => (resolve = done))
    this.#settle = (outcome) => (onOutcome(outcome), resolve(outcome))
  }

  start(): void {
    this.#advance(() => this.#steps.next())
  }

  #advance(resume: () => IteratorResult<Promise<unknown>>): void {
    if (this.isOver) return
    const { loader } = this.reload.runtime
    const outer = loader.onLoad
    // An import at the prompt stands by itself, whatever follows it in the input.
    if (this.reload.cause !== 'prompt')
      loader.onLoad = (module) => this.reload.journal.onRollback(() => loader.discard(module))
    let step: IteratorResult<Promise<unknown>>
    try {
      step = resume()
    } catch (error) {
      return this.abort(error)
    } finally {
      loader.onLoad = outer
    }
    if (step.done) return this.#commit()
    step.value.then(
      (value) => this.#advance(() => this.#steps.next(value)),
      (error: unknown) => this.#advance(() => this.#steps.throw(error)),
    )
  }

  #commit(): void {
    const { reload } = this
    this.isOver = true
    reload.journal.commit()
    const disposing = runDisposals(reload)
    reload.agenda.tasks.clear()
    confirmSuspects(reload)
    reportLoops(reload)
    const { cause, changes, updatedInstances, madeStale, runtime } = reload
    const stale = madeStale.size > 0 ? runtime.stale.list(madeStale) : []
    const milliseconds = now() - this.#start
    this.#settle({
      disposing,
      report: {
        ok: true,
        cause,
        files: this.files(),
        changes,
        stale,
        leftBehind: [...reload.leftBehind],
        instances: updatedInstances,
        milliseconds,
      },
    })
  }

  /** Also for a reload that was terminated in the middle of a step. */
  abort(error: unknown): void {
    if (this.isOver) return
    this.isOver = true
    const diagnostic = diagnose(this.reload, error)
    this.reload.journal.rollback()
    recallEscaped(this.reload)
    reportLoops(this.reload)
    this.#settle({ error, diagnostic })
  }
}
