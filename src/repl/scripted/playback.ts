import { resolve } from 'node:path'
import { escapeLine } from '../../runtime/session/escape.ts'
import type { Client } from '../client.ts'
import { readMoltFile } from './molt-file.ts'
import { isFailure, showEvent, showOutcome } from './plain-output.ts'

/** Plays a `.molt` file up to its first error, an uncaught one included. Returns whether there was none. */
export async function playFile(client: Client, path: string): Promise<boolean> {
  let place = ''
  let hasFailed = false
  client.subscribe((event) => {
    if (isFailure(event)) {
      hasFailed = true
      process.stderr.write(place)
      // The input may be waiting for what has just failed.
      client.interrupt().catch(() => {})
    }
    showEvent(event)
  })
  for (const { code, line } of readMoltFile(path)) {
    place = `${escapeLine(path)}:${line}: `
    const outcome = await client.evaluate(code, { place: { file: resolve(path), line } })
    if (hasFailed) return false
    showOutcome(outcome, place)
    if (!outcome.ok) return false
    if (outcome.action?.kind === 'exit') break
  }
  return !hasFailed
}
