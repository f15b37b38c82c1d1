import type { Socket } from 'node:net'
import type { Status } from '../../runtime/reports.ts'
import { CallError } from '../../runtime/session/call-error.ts'
import { Broadcast } from '../broadcast.ts'
import type { Client, Completion, EvaluateOptions, Outcome, PrintOptions, SessionEvent } from '../client.ts'
import { jsonLine, readLines } from './lines.ts'
import type { Answer } from './requests.ts'

const GONE: Answer = { ok: false, error: { name: 'SessionError', message: 'The session has ended.' } }

/** A session in another process, reached through the protocol. */
export class RemoteClient implements Client {
  /** Whether the session ended while this client was attached. */
  hasEnded = false
  readonly #socket: Socket
  readonly #events = new Broadcast<SessionEvent>()
  readonly #unanswered = new Map<number, (answer: Answer) => void>()
  #lastId = 0

  constructor(socket: Socket) {
    this.#socket = socket
    readLines(
      socket,
      (line) => this.#receive(line),
      () => this.#onEnd(),
    )
  }

  evaluate(code: string, options?: EvaluateOptions): Promise<Outcome> {
    return this.#send({ op: 'eval', code, ...options }) as Promise<Outcome>
  }

  async complete(code: string): Promise<Completion> {
    const { items, start } = await this.#ask<Completion>({ op: 'complete', code })
    return { items, start }
  }

  async preview(code: string, options?: PrintOptions): Promise<string | undefined> {
    return (await this.#ask<{ value?: string }>({ op: 'preview', code, ...options })).value
  }

  async interrupt(): Promise<void> {
    await this.#ask({ op: 'interrupt' })
  }

  async status(): Promise<Status> {
    return (await this.#ask<{ status: Status }>({ op: 'status' })).status
  }

  subscribe(listener: (event: SessionEvent) => void): () => void {
    return this.#events.subscribe(listener)
  }

  async close(): Promise<void> {
    this.#socket.destroy()
  }

  async #ask<Fields>(request: object): Promise<Fields> {
    const answer = await this.#send(request)
    if (!answer.ok) throw new CallError(answer.error)
    return answer as Fields
  }

  async #send(request: object): Promise<Answer> {
    if (this.hasEnded || this.#socket.destroyed) return GONE
    this.#socket.write(jsonLine({ id: ++this.#lastId, ...request }))
    return new Promise((resolve) => this.#unanswered.set(this.#lastId, resolve))
  }

  #receive(line: string): void {
    // Only the last line of a session that was killed in mid-write is not whole.
    if (!line.endsWith('}')) return
    const message = JSON.parse(line) as SessionEvent | ({ id: number } & Answer)
    if ('event' in message) return message.event === 'closed' ? this.#onEnd() : this.#events.emit(message)
    const { id, ...answer } = message
    this.#unanswered.get(id)?.(answer)
    this.#unanswered.delete(id)
    // The session hangs up after `.exit`, which is not its end.
    if ('action' in answer && answer.action?.kind === 'exit') void this.close()
  }

  #onEnd(): void {
    if (this.hasEnded) return
    this.hasEnded = true
    for (const answer of this.#unanswered.values()) answer(GONE)
    this.#events.emit({ event: 'closed' })
  }
}
