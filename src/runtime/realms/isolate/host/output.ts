import { once } from 'node:events'
import { escapeControls } from '../../../session/escape.ts'
import { OUTPUT_BURST, OUTPUT_PER_SECOND } from '../limits.ts'
import type { Stream } from '../protocol.ts'

/** Control characters that separate records, and that do nothing to a terminal. */
const SEPARATOR = /(\r\n|\0)/
const DROPPED =
  `molt: the sandbox has printed more than ${OUTPUT_BURST / 2 ** 20} MB at once. ` +
  `Output beyond ${OUTPUT_PER_SECOND / 2 ** 20} MB a second is dropped.\n`

/** Writes the guest's output within its allowance. It returns a promise while the reader is behind. */
export function createOutput(): (stream: Stream, text: string) => Promise<unknown> | undefined {
  let allowance = OUTPUT_BURST
  let lastWrite = performance.now()
  let isDropping = false

  return (stream, text) => {
    const now = performance.now()
    allowance = Math.min(OUTPUT_BURST, allowance + ((now - lastWrite) / 1000) * OUTPUT_PER_SECOND)
    lastWrite = now
    // One flood gets one warning.
    if (allowance > OUTPUT_BURST / 2) isDropping = false
    if (text.length > allowance) {
      if (!isDropping) process.stderr.write(DROPPED)
      isDropping = true
      return undefined
    }
    allowance -= text.length
    return process[stream].write(harmless(text)) ? undefined : once(process[stream], 'drain').then(() => {})
  }
}

/** A terminal obeys escape sequences: they can set its clipboard, or redraw what the user has read. */
function harmless(text: string): string {
  const parts = text.split(SEPARATOR)
  return parts.map((part, index) => (index % 2 ? part : escapeControls(part, { keepColors: true }))).join('')
}
