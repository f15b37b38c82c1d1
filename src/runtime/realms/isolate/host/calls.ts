// The session's calls, from when they are queued until they are answered, however the guest behaves.
import type { Call, Reply } from '../../../session/operations.ts'
import { replyTo } from './shapes.ts'

export class Calls {
  readonly #open = new Map<number, { call: Call; answer(reply: Reply): void }>()
  #lastId = 0

  open(call: Call, answer: (reply: Reply) => void): number {
    this.#open.set(++this.#lastId, { call, answer })
    return this.#lastId
  }

  ids(matches: (call: Call, id: number) => boolean): number[] {
    return [...this.#open].filter(([id, { call }]) => matches(call, id)).map(([id]) => id)
  }

  /** `reply` comes from the guest. */
  answer(id: number, reply: unknown): void {
    const open = this.#open.get(id)
    if (!open) return
    try {
      open.answer(replyTo(open.call.op, reply))
      this.#open.delete(id)
    } catch (error) {
      this.fail([id], (error as Error).message)
    }
  }

  fail(ids: number[], message: string): void {
    for (const id of ids) {
      this.#open.get(id)?.answer({ ok: false, error: { name: 'Error', message } })
      this.#open.delete(id)
    }
  }
}
