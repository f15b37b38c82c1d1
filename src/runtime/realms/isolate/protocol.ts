// Everything that crosses between the host and the guest, the part of molt that lives in the isolate. It is all copied.
import type { ReloadReport } from '../../reports.ts'
import type { Call, PrintedError, Reply } from '../../session/operations.ts'

/** Scripts whose name starts with `molt:` are hidden from stack traces. */
export const GUEST_SCRIPT = 'molt:sandbox'

export const LAZY_SCRIPTS = ['url', 'encoding'] as const
export type LazyScript = (typeof LAZY_SCRIPTS)[number]

export type Stream = 'stdout' | 'stderr'

export interface GuestOptions {
  cwd: string
  live: boolean
  workspaceMethods: string[]
  functions: string[]
  colors: Record<Stream, boolean>
}

/** One entry into the isolate. The microtasks that it queues are part of it. */
export type Turn =
  | { kind: 'start'; options: GuestOptions }
  | { kind: 'call'; id: number; call: Call }
  /** Runs the earliest timer, if it is due. */
  | { kind: 'timer' }
  | { kind: 'functionResult'; id: number; outcome: Outcome }
  /** Follows a termination, or an interrupt of something that waits. */
  | { kind: 'abandon'; message: string }
  | { kind: 'nothing' }

export type Outcome = { ok: true; value: unknown } | { ok: false; name: string; message: string }

/** All that the guest can ask of the host. Each is synchronous, as the guest sees it. */
export interface HostCalls {
  /** `lastCallTook` is how many milliseconds the guest waited for the call before this one. */
  workspace(method: string, args: unknown[], lastCallTook: number): unknown
  reply(id: number, reply: Reply): void
  reloaded(report: ReloadReport): void
  progress(loaded: number): void
  uncaught(error: PrintedError): void
  write(stream: Stream, text: string): void
  now(): number
  /** Asks for one `timer` turn at `due`, on the clock of `now`, in place of the one asked for before. */
  wakeAt(due: number | null, keepAlive: boolean): void
  /** A `functionResult` turn follows. */
  callFunction(id: number, name: string, args: unknown[]): void
  clone(boxed: [unknown]): [unknown]
  /** The text of a script that the guest loads on demand: a `LazyScript`, or one of Node's modules for printing. */
  source(name: string): string
  randomBytes(count: number): Uint8Array
  randomUuid(): string
  fileUrl(path: string): string
  // These four are about `probe.subject`.
  /** Sets `probe.found` to the objects that inherit from it. */
  findObjects(): void
  /** Whether calling it has no side effect. */
  isPure(): boolean
  /** Sets `probe.found` to the values of these internal slots, such as `[[PromiseState]]`. */
  readSlots(names: string[]): void
  /** The names of its own properties other than indices. */
  namedKeys(): string[]
}

/** With `later`, the guest sleeps until its signal is raised, then calls the host without a name for the outcome. */
export type HostAnswer = Outcome | 'later'

/** Where the guest and the inspector hand each other objects. It is a global constant, named by `PROBE`. */
export interface Probe {
  subject?: unknown
  found?: unknown[]
}

export const PROBE = '__moltProbe'
