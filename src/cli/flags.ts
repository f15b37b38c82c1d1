// The command line's options. Parsing and `--help` come from this list, and a test holds the manual to it.
import { columns } from '../repl/paint.ts'
import { DEFAULT_MEMORY_LIMIT, DEFAULT_TIMEOUT } from '../runtime/realms/isolate/limits.ts'

export interface Flag {
  name: string
  short?: string
  /** In brackets if it may be left out; it must then follow an `=`. */
  value?: string
  summary: string
}

export const FLAGS = [
  { name: 'eval', short: 'e', value: 'CODE', summary: 'Run CODE' },
  { name: 'print', short: 'p', value: 'CODE', summary: 'Run CODE and print its value' },
  { name: 'watch', summary: 'With run: apply edits in place, and outlive errors' },
  { name: 'json', summary: 'Speak the JSON protocol on standard input and output' },
  { name: 'listen', value: '[=NAME]', summary: 'Let molt attach open prompts into this session' },
  { name: 'poll', summary: 'Look for edits by polling, where no events arrive' },
  { name: 'inspect', value: '[=[HOST:]PORT]', summary: 'Let a debugger attach' },
  { name: 'inspect-brk', value: '[=[HOST:]PORT]', summary: 'The same, and wait for it before any code runs' },
  { name: 'sandbox', summary: 'Run code in an isolate, without files or network' },
  { name: 'memory-limit', value: 'MB', summary: `The sandbox's memory (default ${DEFAULT_MEMORY_LIMIT})` },
  { name: 'timeout', value: 'MS', summary: `The sandbox's longest run without a pause (default ${DEFAULT_TIMEOUT})` },
  { name: 'help', short: 'h', summary: 'Show this help' },
  { name: 'version', short: 'v', summary: 'Show the version' },
] as const satisfies Flag[]

export type FlagName = (typeof FLAGS)[number]['name']

export function spellingOf({ name, short, value = '' }: Flag): string {
  return `${short ? `-${short}, ` : ''}--${name}${/^\w/.test(value) ? ' ' : ''}${value}`
}

export function helpText(): string {
  const usages: [string, string][] = [
    ['molt [FILE|FOLDER…]', 'Open the prompt, with those exports in scope and live'],
    ['molt run FILE [ARG…]', 'Run a program as node would'],
    ['molt run --watch FILE', 'The same, and edits apply in place'],
    ['molt run STEPS.molt', 'Play a file of prompt inputs'],
    ['molt attach [NAME]', 'Open a prompt into a session started with --listen'],
  ]
  const options = FLAGS.map((flag): [string, string] => [spellingOf(flag), flag.summary])
  return `Usage:\n${columns(usages, '  ')}\n\nOptions:\n${columns(options, '  ')}\n\nAt the prompt, .help lists the commands.`
}
