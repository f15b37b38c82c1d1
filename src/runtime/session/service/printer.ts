// Turns values into text for a person: short, safe for a terminal, and without ever throwing.
import type { Diagnostic } from '../../reports.ts'
import { escapeControls } from '../escape.ts'
import type { PrintedError, PrintOptions } from '../operations.ts'
import type { InspectOptions, RealmTools } from './tools.ts'

const MAX_CHARACTERS = 20_000
const LINE_WIDTH = 80
const RESET_COLORS = '\x1b[0m'

export interface Printer {
  value(value: unknown, print: PrintOptions): string
  /** One line, made without running any of the value's own code. */
  line(value: unknown, print: PrintOptions): string
  error(thrown: unknown): PrintedError
}

export function createPrinter(tools: RealmTools): Printer {
  function inspect(value: unknown, options: InspectOptions): string {
    for (const fallback of [{}, { customInspect: false, showProxy: true }, { customInspect: false, depth: -1 }]) {
      try {
        return escapeControls(tools.inspect(value, { ...options, ...fallback }), { keepColors: options.colors })
      } catch {
        // The value's own code threw: try again with less of it.
      }
    }
    return `[${typeof value} that throws when it is inspected]`
  }

  function value(subject: unknown, { colors, width, raw }: PrintOptions): string {
    if (raw) return typeof subject === 'string' ? subject : inspect(subject, { colors: colors ?? false })
    return cut(inspect(subject, { colors: colors ?? false, ...(width ? { breakLength: width } : {}) }), colors)
  }

  function line(subject: unknown, { colors = false, width = LINE_WIDTH }: PrintOptions): string {
    const options = { depth: 1, breakLength: Infinity, compact: 3, maxArrayLength: 20, maxStringLength: width }
    const print = (inColor: boolean): string =>
      inspect(subject, { ...options, colors: inColor, customInspect: false, showProxy: true })
    const [first = '', ...rest] = print(false).split('\n')
    if (first.length > width) return `${first.slice(0, width - 1)}…`
    if (rest.length > 0) return `${first} …`
    return colors ? print(true) : first
  }

  function error(thrown: unknown): PrintedError {
    try {
      if (!tools.isProxy(thrown) && thrown instanceof Error) {
        const { name, message, stack, diagnostic } = thrown as Error & { diagnostic?: Diagnostic }
        return {
          name: cut(String(name)),
          message: cut(String(message)),
          ...(typeof stack === 'string' ? { stack: cut(stack) } : {}),
          ...(typeof diagnostic?.frame === 'string' ? { frame: diagnostic.frame } : {}),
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
