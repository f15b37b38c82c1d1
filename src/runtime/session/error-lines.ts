import { escapeControls } from './escape.ts'
import type { PrintedError } from './operations.ts'

/** The parts of an error that a person is shown, safe for a terminal. All but the first may be empty. */
export function errorLines({ name, message, stack = '', frame = '', causes = [] }: PrintedError): {
  headline: string
  frame: string
  calls: string
  causes: string
} {
  // A message may quote another stack, whose lines are not this one's.
  const messageAt = stack.indexOf(message)
  const calls = (messageAt < 0 ? stack : stack.slice(messageAt + message.length)).split('\n').filter(isCallLine)
  return {
    headline: escapeControls(message ? `${name}: ${message}` : name),
    frame: escapeControls(frame.trimEnd()),
    calls: escapeControls(calls.join('\n')),
    causes: escapeControls(causes.map((cause) => `Caused by ${cause}`).join('\n')),
  }
}

export function uncaughtText(error: PrintedError): string {
  const text = Object.values(errorLines(error)).filter(Boolean).join('\n')
  return text.startsWith('Uncaught') ? text : `Uncaught ${text}`
}

function isCallLine(line: string): boolean {
  return line.startsWith('    at ')
}
