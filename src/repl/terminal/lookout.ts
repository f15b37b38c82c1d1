// Keeps the status and the preview up to date, with at most one question of each kind on its way.
import { isDeepStrictEqual, stripVTControlCharacters } from 'node:util'
import type { Status } from '../../runtime/reports.ts'
import type { Client, Completion } from '../client.ts'

const PREVIEW_DELAY_MS = 40
/** A loop in a timer or in a reload sends no event, so only asking finds it. */
const HEARTBEAT_MS = 1000
/** A session that leaves a question unanswered for this long is busy, perhaps in a loop. */
export const PATIENCE_MS = 1000

export class Lookout {
  status: Status | undefined
  preview: string | undefined
  readonly #client: Client
  readonly #onChange: () => void
  #overdue = 0
  #previewed: { code: string; width: number } | undefined
  #timer: NodeJS.Timeout | undefined
  #heartbeat: NodeJS.Timeout | undefined

  constructor(client: Client, onChange: () => void) {
    this.#client = client
    this.#onChange = onChange
  }

  /** A session that has yet to give its first status is starting, which is not worth a word. */
  get isSessionBlocked(): boolean {
    return this.status !== undefined && this.#overdue > 0
  }

  start(): void {
    this.#heartbeat = setInterval(this.#askStatus, HEARTBEAT_MS).unref()
    this.#askStatus()
  }

  stop(): void {
    clearInterval(this.#heartbeat)
    clearTimeout(this.#timer)
  }

  /** Anything in the session may have changed. */
  refresh(): void {
    this.#askStatus()
    this.#askPreview()
  }

  /** Previews `code` once the typing pauses. Empty code has no preview. */
  watch(code: string, width: number): void {
    if (code === (this.#previewed?.code ?? '')) return
    clearTimeout(this.#timer)
    this.preview = undefined
    this.#previewed = code ? { code, width } : undefined
    if (code) this.#timer = setTimeout(this.#askPreview, PREVIEW_DELAY_MS).unref()
  }

  complete(code: string): Promise<Completion | undefined> {
    return this.#ask(this.#client.complete(code))
  }

  readonly #askStatus = oneAtATime(async () => {
    const status = await this.#ask(this.#client.status())
    if (!status || isDeepStrictEqual(status, this.status)) return
    this.status = status
    this.#onChange()
  })

  readonly #askPreview = oneAtATime(async () => {
    const asked = this.#previewed
    if (!asked) return
    const preview = await this.#ask(this.#client.preview(asked.code, { width: asked.width, colors: false }))
    if (asked !== this.#previewed) return
    this.preview = preview === asked.code.trim() ? undefined : preview && stripVTControlCharacters(preview)
    this.#onChange()
  })

  /** A question fails when the session crashes under it, and a notice tells the user of that. */
  async #ask<T>(answer: Promise<T>): Promise<T | undefined> {
    let isOverdue = false
    const timer = setTimeout(() => {
      isOverdue = true
      this.#overdue++
      this.#onChange()
    }, PATIENCE_MS).unref()
    const result = await answer.catch(() => undefined)
    clearTimeout(timer)
    if (isOverdue) {
      this.#overdue--
      this.#onChange()
    }
    return result
  }
}

/** Calls that come while `task` runs make it run once more afterwards. */
function oneAtATime(task: () => Promise<void>): () => void {
  let calls = 0
  return async () => {
    if (calls++ > 0) return
    do {
      calls = 1
      await task()
    } while (calls > 1)
    calls = 0
  }
}
