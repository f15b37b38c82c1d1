// What the runtime tells its clients. All of it is plain data, so it crosses any transport.

/** A fault with its place and its remedy. Lines and columns start at 1. */
export interface Diagnostic {
  /** The class of the error that user code sees: `SyntaxError`, `TypeError`… */
  name: string
  message: string
  /** Absolute inside the runtime; relative to the session's folder in a report. */
  file?: string
  line?: number
  column?: number
  /** The source lines around the place, with a caret under it. */
  frame?: string
  /** Node's code for the same fault, such as `ERR_MODULE_NOT_FOUND`. */
  code?: string
}

/** Where an input of the prompt stands in a `.molt` file. */
export interface InputPlace {
  /** Absolute. */
  file: string
  line: number
}

export interface Change {
  file: string
  /** `Counter.next`, `app.net.port`, or the start of a statement's text. */
  name: string
  action: 'rebound' | 'added' | 'removed' | 'reset' | 'recomputed' | 'ran' | 'ended'
}

/** Something that still reflects old code. */
export interface Stale {
  file: string
  name: string
  reason: string
  /** The prompt command that refreshes it, such as `.rerun pool`. Absent when only a restart does. */
  command?: string
}

export type ReloadCause = 'save' | 'rerun' | 'undo' | 'redo' | 'prompt'

export interface AppliedReload {
  ok: true
  cause: ReloadCause
  files: string[]
  changes: Change[]
  /** What this reload made stale. */
  stale: Stale[]
  /** Variables and fields that held objects which the program no longer reaches by that name. `.undo` restores them. */
  leftBehind: string[]
  /** How many live instances took a new field. */
  instances: number
  milliseconds: number
}

export interface RejectedReload {
  ok: false
  cause: ReloadCause
  files: string[]
  error: Diagnostic
}

export type ReloadReport = AppliedReload | RejectedReload

export interface Status {
  /** The file that the prompt has entered with `.in`. */
  module?: string
  liveFiles: number
  /** Files whose running code differs from the disk, after a rejected reload or an undo. */
  pending: string[]
  /** Why the pending files were rejected. */
  error?: Diagnostic
  /** Everything that is stale now. */
  stale: Stale[]
}

/** Where a definition is today. */
export interface Definition {
  /** Absolute; absent for code typed at the prompt. */
  file?: string
  line: number
  column: number
  source: string
  /** For code typed at the prompt: the whole declaration around it, which is what can be typed again. */
  declaration?: string
}
