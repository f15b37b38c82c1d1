// What a front end sees of a session, whether it started that session or attached to it.
import type { Definition, InputPlace, Status } from '../runtime/reports.ts'
import type { RuntimeEvent } from '../runtime/session/messages.ts'
import type { PrintedError, PrintOptions } from '../runtime/session/operations.ts'

export type { PrintedError, PrintOptions }

/** What a command asks of the front end, beyond printing its value. */
export type FrontEndAction =
  | { kind: 'exit' }
  | { kind: 'clear' }
  | { kind: 'edit'; definition: Definition }
  /** The value is source code. */
  | { kind: 'highlight' }

export type Outcome = { ok: true; value: string; action?: FrontEndAction } | { ok: false; error: PrintedError }

export interface InputOptions {
  /** A leading dot does not start a command. */
  asCode?: boolean
  place?: InputPlace
}

export type EvaluateOptions = PrintOptions & InputOptions

export interface Completion {
  /** Each replaces the code from `start` to its end. */
  items: string[]
  start: number
}

export type SessionEvent =
  | RuntimeEvent
  /** The session has ended. */
  | { event: 'closed' }

export interface Client {
  /** Runs code or a dot command. Inputs run in order. Never rejects. */
  evaluate(code: string, options?: EvaluateOptions): Promise<Outcome>
  /** Completes the end of `code`, without side effects. */
  complete(code: string): Promise<Completion>
  /** One line showing what `code` would give, if that has no side effect. */
  preview(code: string, options?: PrintOptions): Promise<string | undefined>
  interrupt(): Promise<void>
  status(): Promise<Status>
  /** Returns a function that unsubscribes. */
  subscribe(listener: (event: SessionEvent) => void): () => void
  /** Ends a session that this client started; leaves an attached one running. */
  close(): Promise<void>
}
