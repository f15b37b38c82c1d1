import type { Session } from '../../runtime/session/session.ts'
import type { FrontEndAction, InputOptions, Outcome, PrintOptions } from '../client.ts'
import type { Transcript } from '../transcript.ts'

/** What a command may use. */
export interface Context {
  session: Session
  cwd: string
  preload: string[]
  print: PrintOptions
  transcript: Transcript
  /** The `.molt` files that are being played, outermost first. */
  playing: string[]
  /** Runs another input, ahead of those that wait. */
  run(input: string, context: Context, options?: InputOptions): Promise<Outcome>
  restart(): Promise<void>
  shutDown(): void
}

export type Result = string | { value: string; action: FrontEndAction }

export interface Command {
  name: string
  /** What follows the name. It decides how the argument is checked and completed. */
  argument?: 'FILE' | 'NAME' | '[NAME]' | 'CODE'
  summary: string
  /** Whether it builds state, so that `.save` and `.replay` repeat it. */
  recorded?: boolean
  run(argument: string, context: Context): Result | Promise<Result>
}

/** A mistake in a command, as opposed to an error of the code that it ran. */
export class CommandError extends Error {
  override name = 'CommandError'
}

/** `.5` and `.map(f)` are code. */
export function parseCommand(input: string): { name: string; argument: string } | undefined {
  const [, name, argument = ''] = /^\.(\p{L}[\p{L}\p{N}_:-]*)(?:\s+([^]*))?$/u.exec(input.trim()) ?? []
  return name === undefined ? undefined : { name, argument }
}

export function isMoltFile(path: string): boolean {
  return path.toLowerCase().endsWith('.molt')
}

export function usageOf({ name, argument }: Command): string {
  return argument ? `.${name} ${argument}` : `.${name}`
}
