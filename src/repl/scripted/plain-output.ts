// Values and the program's output go to standard output; what molt has to say goes to standard error.
import type { Outcome, SessionEvent } from '../client.ts'
import { paint } from '../paint.ts'
import { errorText, reloadText, type Remedy } from '../report-text.ts'

const NOTICE_STYLES = { info: 'dim', warning: 'yellow', error: 'red' } as const

export function hasColors(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && !process.env.NO_COLOR && stream.getColorDepth() > 1
}

export function showEvent(event: SessionEvent, remedy?: Remedy): void {
  const colors = hasColors(process.stderr)
  if (event.event === 'stdout' || event.event === 'stderr') process[event.event].write(event.text)
  else if (event.event === 'reload') process.stderr.write(`${reloadText(event, colors, remedy)}\n`)
  else if (event.event === 'notice') process.stderr.write(`${paint(NOTICE_STYLES[event.level], event.text, colors)}\n`)
}

/** `place` goes before an error. A declaration's `undefined` would only be noise in a script's output. */
export function showOutcome(outcome: Outcome, place = ''): void {
  if (!outcome.ok) process.stderr.write(`${place}${errorText(outcome.error, hasColors(process.stderr))}\n`)
  else if (outcome.value !== '' && outcome.value !== 'undefined') process.stdout.write(`${outcome.value}\n`)
}

export function isFailure(event: SessionEvent): boolean {
  return event.event === 'notice' && event.level === 'error'
}
