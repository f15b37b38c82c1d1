// The seam between a session's process and the realm that it runs user code in.
import type { ReloadReport } from '../reports.ts'
import type { Workspace } from '../workspace/index.ts'
import type { Call, PrintedError, Reply } from './operations.ts'

export interface EngineOptions {
  cwd: string
  /** False for a plain `molt run`. */
  live: boolean
  workspace: Workspace
  onReload(report: ReloadReport): void
  onProgress(loaded: number): void
  /** An error or a rejection that nothing caught. */
  onUncaught(error: PrintedError): void
}

export interface SandboxLimits {
  /** In megabytes. */
  memoryLimit?: number
  /** In milliseconds. */
  timeout?: number
}

export interface SandboxEngineOptions extends EngineOptions, SandboxLimits {
  /** Whether `console` prints in colour, whatever the streams are. */
  colors?: boolean
  /** The names of the functions that `createSession` handed in. */
  functions: string[]
  /** Calls one of them in the process that owns it. Arguments and result are structured clones. */
  callFunction(name: string, args: unknown[]): Promise<unknown>
  /** The realm is gone with its state. The session tells the user `reason`, and starts afresh. */
  onLost(reason: string): void
}

/**
 * A kernel and its service, running in some realm. Program output goes to this process's `process.stdout` and
 * `process.stderr`. An engine keeps the event loop alive only while it has work, such as a timer.
 */
export interface Engine {
  /** Never rejects. Calls may overlap. */
  handle(call: Call): Promise<Reply>
  /** Stops what is running, keeps the state, and fails every unanswered call with `message`. Harmless when idle. */
  interrupt(message: string): void | Promise<void>
  /** Called before the process exits. */
  close(): void | Promise<void>
}
