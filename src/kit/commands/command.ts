import type { Bridge, UserCommand } from '../../runtime/ports.ts'
import { findBridge, tieToStatement } from '../bridge.ts'
import type { Flat } from '../contracts/types.ts'
import { misuse, needFunction, needName, printAs } from '../values.ts'
import { completions, fit, startsWithWords, type Fit } from './parse.ts'
import { readPattern, type Pattern, type Values } from './pattern.ts'
import { tokenize } from './tokens.ts'

type Errors<V> = Partial<Record<keyof V | '_' | (string & {}), string>>

export type Parsed<V> =
  Flat<V & { success: true; errors: Errors<V> }> | Flat<Partial<V> & { success: false; errors: Errors<V> }>

export interface Command<V = Record<string, string>, R = unknown> {
  readonly pattern: string
  /** The values in `text`, with `success`, and a message in `errors` for each thing that is wrong. */
  parse(text: string): Parsed<V>
  /** Calls the handler with the values in `text`, or throws a `SyntaxError` with the errors and the usage. */
  run(text: string): R
}

interface Entry {
  pattern: Pattern
  dotCommand: UserCommand
}

/** The commands whose statements are in force, oldest first. */
const entries = new Set<Entry>()

/** A command such as `desk close {ticket} {memo:Done}`. Under molt it is also a dot command, while its statement lasts. */
export function command<const P extends string, R>(
  pattern: P,
  handler: (values: Values<P>) => R,
): Command<Values<P>, R> {
  needName("A command's pattern", pattern)
  needFunction(`The handler of "${pattern}"`, handler)
  const parsed = readPattern(pattern)

  function read(text: string): Fit {
    if (typeof text !== 'string') throw misuse(`The text for "${pattern}"`, 'a string', text)
    return fit(parsed, text)
  }

  function parse(text: string): Parsed<Values<P>> {
    const { values, errors } = read(text)
    return { ...values, success: Object.keys(errors).length === 0, errors } as Parsed<Values<P>>
  }

  function run(text: string): R {
    const { values, errors } = read(text)
    const messages = Object.values(errors)
    if (messages.length > 0) throw new SyntaxError(`${messages.join('; ')}. Usage: ${pattern}`)
    return handler(values as Values<P>) as R
  }

  const bridge = findBridge()
  if (bridge) offerAtPrompt(bridge, parsed, pattern.trim(), run)
  return printAs({ pattern, parse, run }, () => `[command ${pattern}]`)
}

function offerAtPrompt(bridge: Bridge, pattern: Pattern, usage: string, run: UserCommand['run']): void {
  const name = pattern.words[0]!
  if (bridge.reservedCommands.has(name.toLowerCase())) {
    throw new Error(`.${name} is a built-in command. Start the pattern "${usage}" with another word.`)
  }
  const entry: Entry = {
    pattern,
    dotCommand: {
      name,
      pattern: usage,
      run,
      matches: (text) => bestFor(text) === entry,
      complete: (text) => completions(pattern, text),
    },
  }

  function setOffered(offered: boolean): void {
    for (const { dotCommand } of entries) bridge.commands.delete(dotCommand)
    if (offered) entries.add(entry)
    else entries.delete(entry)
    const newest = new Map([...entries].map((each) => [each.pattern.words.join(' ').toLowerCase(), each]))
    for (const { dotCommand } of newest.values()) bridge.commands.add(dotCommand)
  }

  setOffered(true)
  tieToStatement('command', { on: () => setOffered(true), off: () => setOffered(false) })
}

/** The command with the most fixed words wins, and among equals the newest. */
function bestFor(text: string): Entry | undefined {
  const tokens = tokenize(text)
  return [...entries]
    .filter(({ pattern }) => startsWithWords(pattern, tokens))
    .sort((one, other) => one.pattern.words.length - other.pattern.words.length)
    .at(-1)
}
