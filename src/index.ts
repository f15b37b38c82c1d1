/// <reference lib="esnext.disposable" preserve="true" />
import { realpathSync, statSync } from 'node:fs'
import type { Completion, SessionEvent } from './repl/client.ts'
import { LocalClient } from './repl/local-client.ts'
import { showEvent } from './repl/scripted/plain-output.ts'
import { suggestion } from './repl/suggestion.ts'
import type { ReloadReport, Status } from './runtime/reports.ts'
import { toError } from './runtime/session/call-error.ts'

export type { Completion, ReloadReport, Status }

export interface SessionOptions {
  /** The folder that imports and commands are relative to. The default is the current one. */
  cwd?: string
  /** Whether saves apply by themselves, as they do by default. With `false`, only `reload()` applies them. */
  watch?: boolean | 'poll'
  /** Runs code in an isolate, without files, network or processes. */
  sandbox?: boolean | SandboxOptions
}

export interface SandboxOptions {
  /** In megabytes. */
  memoryLimit?: number
  /** How many milliseconds code may run without a pause. */
  timeout?: number
  /** Become global async functions in the sandbox. Arguments and results are copied. */
  functions?: Record<string, (...args: never[]) => unknown>
}

export interface SessionEvents {
  reload: ReloadReport
  stdout: { text: string }
  stderr: { text: string }
  /** Something that answers no input, such as an uncaught error or a crash. */
  notice: { level: 'info' | 'warning' | 'error'; text: string }
}

export interface Session extends AsyncDisposable {
  /** Runs code or a dot command, and gives the value as the prompt prints it. Rejects with a copy of what it threw. */
  evaluate(code: string): Promise<string>
  /** Completes the end of `code`, without side effects. */
  complete(code: string): Promise<Completion>
  /** Stops the code that is running, and keeps the state. */
  interrupt(): Promise<void>
  /** Applies every live file that differs from the disk. A rejected reload is a report too, with `ok: false`. */
  reload(): Promise<ReloadReport>
  status(): Promise<Status>
  /** Returns a function that removes the listener. Output and notices that have none go to this process's streams. */
  on<Name extends keyof SessionEvents>(name: Name, listener: (event: SessionEvents[Name]) => void): () => void
  /** Ends the session and every process that it started. */
  close(): Promise<void>
}

/** Starts a session in a process of its own. It keeps this process alive until it is closed. */
export async function createSession(options: SessionOptions = {}): Promise<Session> {
  checkOptions(options)
  const { cwd = '.', watch = true, sandbox } = options
  if (!statSync(cwd, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`There is no folder ${cwd}.`)
  const client = new LocalClient({
    cwd: realpathSync(cwd),
    live: true,
    watch: watch !== false,
    poll: watch === 'poll',
    output: 'events',
    sandbox: sandbox === true ? {} : sandbox || undefined,
  })
  // Fails with the reason if the process cannot start.
  await client.status()

  const listeners = new Set<{ name: string; listener(event: SessionEvent): void }>()
  client.subscribe((event) => {
    const interested = [...listeners].filter(({ name }) => name === event.event)
    if (interested.length === 0 && event.event !== 'reload') showEvent(event)
    for (const { listener } of interested) listener(event)
  })

  return {
    async evaluate(code) {
      if (typeof code !== 'string') throw new TypeError(`evaluate takes code as a string, not ${typeof code}.`)
      const outcome = await client.evaluate(code)
      if (!outcome.ok) throw toError(outcome.error)
      return outcome.value
    },
    complete: (code) => client.complete(code),
    interrupt: () => client.interrupt(),
    reload: () => client.reload(),
    status: () => client.status(),
    on(name, listener) {
      const entry = { name, listener: listener as (event: unknown) => void }
      listeners.add(entry)
      return () => void listeners.delete(entry)
    },
    close: () => client.close(),
    [Symbol.asyncDispose]: () => client.close(),
  }
}

/** A misspelt `sandbox` must not quietly give a session without one. */
function checkOptions(options: SessionOptions): void {
  checkNames(options, ['cwd', 'watch', 'sandbox'])
  const { watch = true, sandbox = false } = options
  if (typeof watch !== 'boolean' && watch !== 'poll') throw new TypeError("watch must be true, false or 'poll'.")
  if (typeof sandbox === 'boolean') return
  checkNames(sandbox, ['memoryLimit', 'timeout', 'functions'])
  for (const [name, value] of Object.entries(sandbox.functions ?? {})) {
    if (typeof value !== 'function') throw new TypeError(`sandbox.functions.${name} is not a function.`)
  }
}

function checkNames(options: unknown, known: string[]): void {
  const wanted = `The options are ${known.join(', ')}.`
  if (typeof options !== 'object' || options === null) throw new TypeError(`Expected an object. ${wanted}`)
  const stray = Object.keys(options).find((name) => !known.includes(name))
  if (stray) throw new TypeError(`Unknown option ${stray}.${suggestion(stray, known)} ${wanted}`)
}
