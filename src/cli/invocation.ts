// What a command line asks for. An option that would have no effect is refused, never ignored.
import { isMoltFile } from '../repl/commands/command.ts'
import type { SandboxLimits } from '../runtime/session/engine.ts'
import type { InspectOptions } from '../runtime/session/messages.ts'
import { type Arguments, splitArguments, UsageError } from './arguments.ts'
import type { FlagName } from './flags.ts'

export interface Settings {
  poll: boolean
  json: boolean
  /** The session's name; empty for the default one. */
  listen?: string
  inspect?: InspectOptions
  sandbox?: SandboxLimits
}

export type Task =
  | { kind: 'help' | 'version' }
  | { kind: 'prompt'; files: string[] }
  | { kind: 'attach'; name?: string }
  | { kind: 'play'; file: string }
  | { kind: 'watch'; file: string; args: string[] }
  | OneOff

/** Runs to its end, and takes no edits. */
export type OneOff =
  { kind: 'run'; file: string; args: string[] } | { kind: 'eval'; code: string; print: boolean; args: string[] }

const REALM: FlagName[] = ['inspect', 'inspect-brk', 'sandbox', 'memory-limit', 'timeout']
const APPLICABLE: Record<string, { to: string; flags: FlagName[] }> = {
  prompt: { to: 'the prompt', flags: [...REALM, 'json', 'listen', 'poll'] },
  attach: { to: 'molt attach', flags: ['json'] },
  play: { to: 'a .molt file', flags: [...REALM, 'poll'] },
  watch: { to: 'molt run --watch', flags: [...REALM, 'watch', 'listen', 'poll'] },
  run: { to: 'molt run without --watch', flags: REALM },
  eval: { to: '-e and -p', flags: [...REALM, 'eval', 'print'] },
}

export function parseInvocation(argv: string[]): { task: Task; settings: Settings } {
  const parsed = splitArguments(argv)
  const task = taskOf(parsed)
  const applicable = APPLICABLE[task.kind]
  const stray = Object.keys(parsed.flags).find((name) => applicable && !applicable.flags.includes(name as FlagName))
  if (stray) throw new UsageError(`--${stray} does not apply to ${applicable!.to}.`)
  return { task, settings: settingsOf(parsed) }
}

function taskOf({ verb, flags, operands }: Arguments): Task {
  if ('help' in flags) return { kind: 'help' }
  if ('version' in flags) return { kind: 'version' }
  const [first, ...args] = operands
  if (verb === 'attach') {
    if (args.length > 0) throw new UsageError('molt attach takes one name at most.')
    return { kind: 'attach', name: first }
  }
  if (verb === 'run') {
    if (!first) throw new UsageError('molt run needs a file: molt run FILE [ARG…].')
    if (!isMoltFile(first)) return { kind: 'watch' in flags ? 'watch' : 'run', file: first, args }
    if (args.length > 0) throw new UsageError(`A .molt file takes no arguments. Options go before ${first}.`)
    return { kind: 'play', file: first }
  }
  const code = flags.print ?? flags.eval
  if (code !== undefined) return { kind: 'eval', code, print: 'print' in flags, args: operands }
  if ('watch' in flags) throw new UsageError('--watch goes with run: molt run --watch FILE. The prompt always watches.')
  return { kind: 'prompt', files: operands }
}

function settingsOf({ flags }: Arguments): Settings {
  const address = flags['inspect-brk'] ?? flags.inspect
  const inspect = address === undefined ? undefined : { ...addressOf(address), wait: 'inspect-brk' in flags }
  const limits = { memoryLimit: limitOf('memory-limit', flags), timeout: limitOf('timeout', flags) }
  const sandbox = 'sandbox' in flags ? limits : undefined
  if (sandbox && inspect) throw new UsageError('A debugger cannot reach into the sandbox. Leave out one of the two.')
  return { poll: 'poll' in flags, json: 'json' in flags, listen: flags.listen, inspect, sandbox }
}

function limitOf(name: FlagName, flags: Arguments['flags']): number | undefined {
  const text = flags[name]
  if (text === undefined) return undefined
  if (!('sandbox' in flags)) throw new UsageError(`--${name} limits the sandbox, so it needs --sandbox.`)
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text)
  const unit = name === 'timeout' ? 'milliseconds' : 'megabytes'
  throw new UsageError(`--${name} needs a positive whole number of ${unit}, not ${JSON.stringify(text)}.`)
}

function addressOf(text: string): { host?: string; port?: number } {
  if (text === '') return {}
  const [, host, port] = /^(?:\[?(.+?)\]?:)?(\d{1,5})$/.exec(text) ?? []
  if (port && Number(port) < 2 ** 16) return { host, port: Number(port) }
  throw new UsageError(`--inspect needs PORT or HOST:PORT, not ${JSON.stringify(text)}.`)
}
