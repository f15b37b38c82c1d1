// What passes between a session and the process that runs its code. Node's own IPC channel is left to user code.
import type { ReloadReport } from '../reports.ts'
import type { SandboxLimits } from './engine.ts'
import type { Call, Reply } from './operations.ts'

/** Carries `ToChild` frames. Its end tells the child to exit. */
export const REQUEST_FD = 3
/** Carries `FromChild` frames, written synchronously so that no interrupt can cut one in two. */
export const REPORT_FD = 4
/** Carries a byte for each interrupt to the watchdog, which hears it even when the main thread is stuck. */
export const WATCHDOG_FD = 5

export const INTERRUPTED = 'The code was interrupted.'

export interface InspectOptions {
  host?: string
  port?: number
  /** Wait for a debugger, and stop before any code of the user's. */
  wait: boolean
}

export interface ChildOptions {
  cwd: string
  /** False for a plain `molt run`: the process ends with its program. */
  live: boolean
  watch: boolean
  poll: boolean
  /** For `molt run`: the program's `process.argv`, after the executable. It may exit, and it has the real streams. */
  program?: string[]
  /** What is written to `process.stdout` and `process.stderr` becomes events, goes to the real streams, or both. */
  output: 'events' | 'streams' | 'both'
  /** `console` prints in colour, though its output goes to no terminal directly. */
  colors?: boolean
  inspect?: InspectOptions
  sandbox?: SandboxLimits & { functions: string[] }
}

export type Notice = { event: 'notice'; level: 'info' | 'warning' | 'error'; text: string }

export type RuntimeEvent =
  | { event: 'ready' }
  | { event: 'stdout' | 'stderr'; text: string }
  | ({ event: 'reload' } & ReloadReport)
  /** Something for the user that answers no input: an uncaught error, a crash, an option that is not honoured. */
  | Notice
  /** How many files an import in progress has loaded. */
  | { event: 'progress'; loaded: number }

export type ToChild =
  | { kind: 'call'; id: number; call: Call }
  | { kind: 'interrupt' }
  /** No more calls will come: exit when the program has no work left. */
  | { kind: 'release' }
  | { kind: 'functionResult'; id: number; reply: Reply }

export type FromChild =
  | { kind: 'event'; event: RuntimeEvent }
  | { kind: 'reply'; id: number; reply: Reply }
  | { kind: 'interrupted' }
  /** A save has started a reload, which a `reload` event or another of these ends. */
  | { kind: 'reloading'; paths: string[] }
  | { kind: 'callFunction'; id: number; name: string; args: unknown[] }
  /** The code to report in place of the signal with which the child is about to end itself. */
  | { kind: 'exit'; code: number }
  /** The child's last word, when it cannot start or its realm is gone. */
  | { kind: 'lost'; reason: string }
