// One process that runs user code, as its session sees it, from its start to its end.
import type { ChildProcess } from 'node:child_process'
import type { Duplex } from 'node:stream'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { toPrintedError } from './call-error.ts'
import type { SandboxLimits } from './engine.ts'
import { createFrameDecoder, encodeFrame } from './frames.ts'
import { watchForNewerSave } from './looping-reload.ts'
import {
  INTERRUPTED,
  REPORT_FD,
  REQUEST_FD,
  WATCHDOG_FD,
  type ChildOptions,
  type FromChild,
  type RuntimeEvent,
  type ToChild,
} from './messages.ts'
import type { Call, Reply } from './operations.ts'
import { signalGroup } from './process-group.ts'
import { spawnChild } from './spawn.ts'

const CLOSE_PATIENCE_MS = 2000

/** Any function. `never` makes every parameter list assignable. */
export type HostFunction = (...args: never[]) => unknown

export interface ProcessOptions extends Omit<ChildOptions, 'sandbox'> {
  sandbox?: SandboxLimits & { functions?: Record<string, HostFunction> }
  /** Node's own flags for the process. */
  execArgv?: string[]
}

export interface Ending {
  code: number | null
  signal: NodeJS.Signals | null
  /** Why, when more is known than the code and the signal. */
  reason?: string
  /** False if it never got as far as running code. */
  started: boolean
}

export class SessionProcess {
  /** Settles after the last event. Unanswered calls stay so. */
  readonly ended: Promise<Ending>
  readonly #child: ChildProcess
  readonly #functions: Record<string, HostFunction>
  readonly #onEvent: (event: RuntimeEvent) => void
  readonly #unanswered = new Map<number, (reply: Reply) => void>()
  readonly #interrupts: (() => void)[] = []
  #stopWatchingReload: (() => void) | undefined
  #lastId = 0
  #started = false
  #exited = false
  #reason: string | undefined
  #reportedStatus: Pick<Ending, 'code' | 'signal'> | undefined

  constructor({ sandbox, execArgv = [], ...options }: ProcessOptions, onEvent: (event: RuntimeEvent) => void) {
    this.#functions = sandbox?.functions ?? {}
    this.#onEvent = onEvent
    const childSandbox = sandbox && { ...sandbox, functions: Object.keys(this.#functions) }
    this.#child = spawnChild({ ...options, sandbox: childSandbox }, execArgv)
    this.ended = this.#awaitEnd()
    // A broken pipe only means that the process has ended, which `ended` reports.
    for (const pipe of this.#child.stdio) pipe?.on('error', () => {})

    const decode = createFrameDecoder<FromChild>()
    this.#pipe(REPORT_FD).on('data', (chunk: Buffer) => decode(chunk).forEach((message) => this.#receive(message)))
    // What bypasses `process.stdout`: addons, subprocesses, `fs.writeSync(1)`, V8's last words.
    this.#child.stdout?.setEncoding('utf8').on('data', (text: string) => onEvent({ event: 'stdout', text }))
    this.#child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      if (text.includes('JavaScript heap out of memory')) this.#reason ??= 'The process ran out of memory.'
      onEvent({ event: 'stderr', text })
    })
  }

  call(call: Call, onReply: (reply: Reply) => void): void {
    this.#unanswered.set(++this.#lastId, onReply)
    this.#send({ kind: 'call', id: this.#lastId, call })
  }

  /** Settles once the process has stopped what it was running, or has ended. */
  async interrupt(): Promise<void> {
    this.#send({ kind: 'interrupt' })
    this.#pipe(WATCHDOG_FD).write('!')
    await Promise.race([new Promise<void>((done) => this.#interrupts.push(done)), this.ended])
  }

  release(): void {
    this.#send({ kind: 'release' })
  }

  /** To the process and all that it spawned, as a terminal would. */
  signal(signal: NodeJS.Signals): void {
    if (this.#child.pid !== undefined && !this.#exited) signalGroup(this.#child.pid, signal)
  }

  kill(reason?: string): void {
    this.#reason ??= reason
    this.signal('SIGKILL')
  }

  /** Lets `exit` listeners run, if they are quick. */
  async close(): Promise<void> {
    for (const fd of [REQUEST_FD, WATCHDOG_FD]) this.#pipe(fd).end()
    const timer = setTimeout(() => this.kill(), this.#started ? CLOSE_PATIENCE_MS : 0)
    await this.ended
    clearTimeout(timer)
  }

  async #awaitEnd(): Promise<Ending> {
    const status = await new Promise<Pick<Ending, 'code' | 'signal'>>((resolve) => {
      this.#child.on('exit', (code, signal) => resolve({ code, signal }))
      this.#child.on('error', (error) => {
        this.#reason ??= `Node could not be started: ${error.message}`
        resolve({ code: 1, signal: null })
      })
    })
    this.kill()
    this.#exited = true
    this.#stopWatchingReload?.()
    // Waiting for the pipes to close would hang on a detached subprocess that holds them.
    await pipesDrained()
    for (const pipe of this.#child.stdio) pipe?.destroy()
    return { ...status, ...this.#reportedStatus, reason: this.#reason, started: this.#started }
  }

  #receive(message: FromChild): void {
    switch (message.kind) {
      case 'event':
        this.#started ||= message.event.event === 'ready'
        if (message.event.event === 'reload') this.#stopWatchingReload?.()
        return this.#onEvent(message.event)
      case 'reloading':
        this.#stopWatchingReload?.()
        return void (this.#stopWatchingReload = watchForNewerSave(message.paths, () => void this.interrupt()))
      case 'reply':
        return void this.#answer(message.id, message.reply)
      case 'interrupted':
        return this.#interrupts.shift()?.()
      case 'callFunction':
        return void this.#callFunction(message.id, message.name, message.args)
      case 'exit':
        return void (this.#reportedStatus = { code: message.code, signal: null })
      case 'lost':
        return this.kill(message.reason)
    }
  }

  async #answer(id: number, reply: Reply): Promise<void> {
    // Code that an interrupt reached by a signal, such as `execSync`, fails with an error of its own.
    if (!reply.ok && this.#interrupts.length > 0 && !reply.error.message.includes(INTERRUPTED)) {
      reply.error.message = `${INTERRUPTED} ${reply.error.message}`
    }
    await pipesDrained()
    this.#unanswered.get(id)?.(reply)
    this.#unanswered.delete(id)
  }

  async #callFunction(id: number, name: string, args: unknown[]): Promise<void> {
    try {
      const value = await this.#functions[name]!(...(args as never[]))
      this.#send({ kind: 'functionResult', id, reply: { ok: true, value } })
    } catch (thrown) {
      this.#send({ kind: 'functionResult', id, reply: { ok: false, error: toPrintedError(thrown) } })
    }
  }

  #send(message: ToChild): void {
    this.#pipe(REQUEST_FD).write(encodeFrame(message))
  }

  #pipe(fd: number): Duplex {
    return this.#child.stdio[fd] as Duplex
  }
}

/** Two turns of the event loop hold one whole poll, which reads whatever is already in any pipe. */
async function pipesDrained(): Promise<void> {
  await nextTurn()
  await nextTurn()
}
