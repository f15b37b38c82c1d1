// Turns values into text for a person: short, safe for a terminal, and without ever throwing.
import type { Diagnostic } from '../../reports.ts'
import type { PrintedError, PrintOptions } from '../operations.ts'
import { inspectBriefly, inspectSafely } from './inspection.ts'
import type { InspectOptions, RealmTools } from './tools.ts'

const MAX_CHARACTERS = 20_000
const LINE_WIDTH = 80
const MAX_CAUSES = 5
const RESET_COLORS = '\x1b[0m'

export interface Printer {
  value(value: unknown, print: PrintOptions): string
  /** One line, made without running any of the value's own code. */
  line(value: unknown, print: PrintOptions): string
  error(thrown: unknown): PrintedError
}

export function createPrinter(tools: RealmTools): Printer {
  const inspect = (subject: unknown, options: InspectOptions): string => inspectBriefly(subject, options, tools)
  const isError = (subject: unknown): subject is Error => !tools.isProxy(subject) && subject instanceof Error

  function value(subject: unknown, { colors, width, raw }: PrintOptions): string {
    if (raw) return typeof subject === 'string' ? subject : inspectSafely(subject, { colors: colors ?? false }, tools)
    return cut(inspect(subject, { colors: colors ?? false, ...(width ? { breakLength: width } : {}) }), colors)
  }

  function line(subject: unknown, { colors = false, width = LINE_WIDTH }: PrintOptions): string {
    const options = { depth: 1, breakLength: Infinity, compact: true, maxArrayLength: 20, maxStringLength: width }
    const print = (inColor: boolean): string =>
      inspect(subject, { ...options, colors: inColor, customInspect: false, showProxy: true })
    const [first = '', ...rest] = print(false).split('\n')
    if (first.length > width) return `${first.slice(0, width - 1)}…`
    if (rest.length > 0) return `${first} …`
    return colors ? print(true) : first
  }

  /** What an error wraps, outermost first. `fetch failed` says nothing without it. */
  function causesOf(outer: Error): string[] {
    const chain = new Set<unknown>([outer])
    for (const each of chain) {
      if (!isError(each) || chain.size > MAX_CAUSES) continue
      if (each.cause !== undefined) chain.add(each.cause)
      if (each instanceof AggregateError) for (const inner of each.errors.slice(0, MAX_CAUSES)) chain.add(inner)
    }
    return [...chain].slice(1).map((each) => (isError(each) ? cut(`${each.name}: ${each.message}`) : line(each, {})))
  }

  function error(thrown: unknown): PrintedError {
    try {
      if (isError(thrown)) {
        const { name, message, stack, code, diagnostic } = thrown as Error & { code?: unknown; diagnostic?: Diagnostic }
        const causes = causesOf(thrown)
        return {
          name: cut(String(name)),
          message: cut(String(message)),
          ...(typeof stack === 'string' && { stack: cut(stack) }),
          ...(typeof code === 'string' && { code: cut(code) }),
          ...(typeof diagnostic?.frame === 'string' && { frame: diagnostic.frame }),
          ...(causes.length > 0 && { causes }),
        }
      }
    } catch {
      // An error whose own properties throw is printed as any other value.
    }
    return { name: 'Uncaught', message: value(thrown, {}) }
  }

  return { value, line, error }
}

function cut(text: string, colors = false): string {
  if (text.length <= MAX_CHARACTERS) return text
  const lineEnd = text.lastIndexOf('\n', MAX_CHARACTERS)
  const end = lineEnd > MAX_CHARACTERS / 2 ? lineEnd : MAX_CHARACTERS
  return `${text.slice(0, end)}${colors ? RESET_COLORS : ''}\n... ${text.length - end} more characters`
}
