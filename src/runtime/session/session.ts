// A headless session: it outlives the processes that run its code.
import { CallError } from './call-error.ts'
import type { RuntimeEvent } from './messages.ts'
import { INPUTS, type OperationName, type Operations, type Reply, type ResultOf } from './operations.ts'
import { type Ending, type ProcessOptions, SessionProcess } from './session-process.ts'

/** How long an interrupt may go unheard before the user is offered a way out. */
const UNRESPONSIVE_MS = 3000
const CLOSED = 'The session has ended.'

export interface SessionListener {
  onEvent(event: RuntimeEvent): void
  /** The process died and a new one is starting. Returns what to tell the user. */
  onCrash(cause: string): string
  /** The session is over, without having been closed: its program ended, or it cannot start. */
  onEnd(ending: Ending): void
}

export class Session {
  readonly #options: ProcessOptions
  readonly #listener: SessionListener
  readonly #unanswered = new Map<(reply: Reply) => void, OperationName>()
  #process: SessionProcess
  #restarting: Promise<void> | undefined
  #unresponsive = false
  #endedBecause: string | undefined

  constructor(options: ProcessOptions, listener: SessionListener) {
    this.#options = options
    this.#listener = listener
    this.#process = this.#start()
  }

  /** Rejects with a `CallError`. Calls may overlap, and reach the realm in order. */
  async call<Name extends OperationName>(op: Name, ...args: Parameters<Operations[Name]>): Promise<ResultOf<Name>> {
    if (this.#restarting) await this.#restarting
    const reply = await new Promise<Reply>((resolve) => {
      const answer = (reply: Reply): void => {
        this.#unanswered.delete(answer)
        resolve(reply)
      }
      this.#unanswered.set(answer, op)
      if (this.#endedBecause) this.#failUnanswered(this.#endedBecause)
      else this.#process.call({ op, args }, answer)
    })
    if (!reply.ok) throw new CallError(reply.error)
    return reply.value as ResultOf<Name>
  }

  async interrupt(): Promise<void> {
    if (this.#unresponsive) return this.#process.kill('The process was killed, since it did not respond.')
    const timer = setTimeout(() => {
      this.#unresponsive = true
      const text = 'The code is blocked outside JavaScript. Wait, or interrupt again to kill it and lose the state.'
      this.#listener.onEvent({ event: 'notice', level: 'warning', text })
    }, UNRESPONSIVE_MS)
    await this.#process.interrupt()
    clearTimeout(timer)
    this.#unresponsive = false
  }

  /** The new process starts once the old one has let go of its ports. */
  restart(): Promise<void> {
    return (this.#restarting ??= this.#process.close().then(() => {
      this.#failUnanswered('The session was restarted.')
      this.#restarting = undefined
      if (!this.#endedBecause) this.#process = this.#start()
    }))
  }

  /** No more calls will come: the session ends when its program has no work left. */
  release(): void {
    this.#process.release()
  }

  signal(signal: NodeJS.Signals): void {
    this.#process.signal(signal)
  }

  async close(): Promise<void> {
    this.#endedBecause ??= CLOSED
    await this.#process.close()
    this.#failUnanswered(CLOSED)
  }

  #start(): SessionProcess {
    const started = new SessionProcess(this.#options, (event) => this.#listener.onEvent(event))
    void started.ended.then((ending) => {
      if (!this.#endedBecause && !this.#restarting) this.#onDeath(ending)
    })
    return started
  }

  #onDeath(ending: Ending): void {
    const cause = describeEnding(ending)
    if (this.#options.program || !ending.started) {
      this.#endedBecause = cause
      this.#listener.onEnd(ending)
      return this.#failUnanswered(cause)
    }
    this.#process = this.#start()
    const text = this.#listener.onCrash(cause)
    const isAwaited = [...this.#unanswered.values()].some((op) => INPUTS.has(op))
    if (!isAwaited) this.#listener.onEvent({ event: 'notice', level: 'error', text })
    this.#failUnanswered(text)
  }

  #failUnanswered(message: string): void {
    for (const answer of this.#unanswered.keys()) answer({ ok: false, error: { name: 'SessionError', message } })
  }
}

export function describeEnding({ code, signal, reason }: Ending): string {
  return reason ?? (signal ? `The process was killed by ${signal}.` : `The process exited with code ${code}.`)
}
