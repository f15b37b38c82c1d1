import type { Readable, Writable } from 'node:stream'
import type { Client } from '../client.ts'
import { jsonLine, readLines } from './lines.ts'
import { answerLine } from './requests.ts'

/** Once the input has ended, how long the next answer may take before the rest are given up. */
const GRACE_MS = 2000
/** A reader that is this far behind loses program output, so that it cannot fill the session's memory. */
const MAX_BACKLOG_BYTES = 64 * 2 ** 20

/** Speaks the protocol on two streams. Settles after `.exit`, or when the input or the session has ended. */
export function serveProtocol(client: Client, input: Readable, output: Writable, isReady = false): Promise<void> {
  return new Promise((resolve) => {
    let unanswered = 0
    let hasEnded = false
    let grace: NodeJS.Timeout | undefined
    const send = (message: object): void => void (output.writable && output.write(jsonLine(message)))

    function finish(): void {
      clearTimeout(grace)
      resolve()
    }

    function finishIfIdle(): void {
      if (!hasEnded) return
      if (unanswered === 0) return finish()
      clearTimeout(grace)
      if (isReady) grace = setTimeout(finish, GRACE_MS).unref()
    }

    async function onLine(line: string): Promise<void> {
      unanswered++
      const answer = await answerLine(line, client)
      unanswered--
      send(answer)
      if ('action' in answer && answer.action?.kind === 'exit') finish()
      else finishIfIdle()
    }

    if (isReady) send({ event: 'ready' })
    const unsubscribe = client.subscribe((event) => {
      const isOutput = event.event === 'stdout' || event.event === 'stderr'
      if (!isOutput || output.writableLength < MAX_BACKLOG_BYTES) send(event)
      isReady ||= event.event === 'ready'
      if (event.event === 'closed') setImmediate(finish)
      else if (event.event === 'ready' || event.event === 'progress') finishIfIdle()
    })
    output.on('error', finish).on('close', unsubscribe)
    readLines(input, onLine, () => {
      hasEnded = true
      finishIfIdle()
    })
  })
}
