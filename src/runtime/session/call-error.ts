import type { PrintedError } from './operations.ts'

/** A call that failed in the realm, or whose process ended first. */
export class CallError extends Error {
  readonly printed: PrintedError

  constructor(printed: PrintedError) {
    super(printed.message)
    this.printed = printed
  }
}

/** For an error of this process, whose stack would mean nothing to the user. */
export function toPrintedError(thrown: unknown): PrintedError {
  if (thrown instanceof CallError) return thrown.printed
  if (thrown instanceof Error) return { name: thrown.name, message: thrown.message }
  return { name: 'Error', message: String(thrown) }
}

/** For a caller that expects an ordinary error. The stack, if there is one, is that of the code that threw. */
export function toError({ stack, message, ...rest }: PrintedError): Error {
  return Object.assign(new Error(message), rest, stack && { stack })
}
