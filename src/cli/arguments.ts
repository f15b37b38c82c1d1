// Splits the command line into options and operands. What they mean together is for invocation.ts.
import { suggestion } from '../repl/suggestion.ts'
import { type Flag, type FlagName, FLAGS } from './flags.ts'

export class UsageError extends Error {}

export interface Arguments {
  verb?: 'run' | 'attach'
  /** An option without a value has the empty string. */
  flags: Partial<Record<FlagName, string>>
  operands: string[]
}

/** As with `node`, whatever follows a program belongs to the program. */
export function splitArguments(argv: string[]): Arguments {
  const parsed: Arguments = { flags: {}, operands: [] }
  const { flags, operands } = parsed
  const rest = [...argv]
  for (let word; (word = rest.shift()) !== undefined;) {
    const hasCode = 'eval' in flags || 'print' in flags
    if (word === '--') {
      operands.push(...rest.splice(0))
    } else if (word.startsWith('-') && word !== '-') {
      const [name, value] = readFlag(word, rest)
      flags[name] = value
    } else if ((word === 'run' || word === 'attach') && !parsed.verb && !hasCode && operands.length === 0) {
      parsed.verb = word
    } else {
      operands.push(word, ...(parsed.verb === 'run' || hasCode ? rest.splice(0) : []))
    }
  }
  return parsed
}

function readFlag(word: string, rest: string[]): [FlagName, string] {
  const equals = word.indexOf('=')
  const [spelling, attached] = equals < 0 ? [word] : [word.slice(0, equals), word.slice(equals + 1)]
  // Node's `-pe CODE` and `-p -e CODE`.
  if (word === '-p' && rest[0] === '-e') rest.shift()
  const wanted = spelling === '-pe' ? '-p' : spelling
  const flag: (Flag & { name: FlagName }) | undefined = FLAGS.find(
    (each) => wanted === `--${each.name}` || ('short' in each && wanted === `-${each.short}`),
  )
  if (!flag) {
    const known = FLAGS.map(({ name }) => `--${name}`)
    throw new UsageError(`Unknown option ${spelling}.${suggestion(spelling, known)}`)
  }
  if (!flag.value && attached !== undefined) throw new UsageError(`${spelling} takes no value.`)
  if (!flag.value || flag.value.startsWith('[')) return [flag.name, attached ?? '']
  const value = attached ?? rest.shift()
  if (value === undefined) throw new UsageError(`${spelling} needs a value: ${spelling} ${flag.value}.`)
  return [flag.name, value]
}
