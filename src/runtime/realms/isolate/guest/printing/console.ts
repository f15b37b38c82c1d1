import type { Stream } from '../../protocol.ts'
import { callHost } from '../host.ts'
import type { NodePrinting } from './node-printing.ts'
import { tableOf } from './table.ts'

/** Node's `console`, writing through the host. */
export function createConsole(printing: NodePrinting, colors: Record<Stream, boolean>): object {
  const counts = new Map<string, number>()
  const startTimes = new Map<string, number>()
  let indent = ''

  const format = (stream: Stream, args: unknown[]): string =>
    printing.formatWithOptions({ colors: colors[stream] }, ...args)

  function write(stream: Stream, text: string): void {
    callHost('write', stream, `${indent}${indent ? text.replaceAll('\n', `\n${indent}`) : text}\n`)
  }

  const log = (...args: unknown[]): void => write('stdout', format('stdout', args))
  const error = (...args: unknown[]): void => write('stderr', format('stderr', args))

  function group(...label: unknown[]): void {
    if (label.length > 0) log(...label)
    indent += '  '
  }

  function timeLog(label: unknown = 'default', ...args: unknown[]): void {
    const started = startTimes.get(String(label))
    if (started === undefined) return error(`Warning: No such label '${String(label)}' for console.timeLog()`)
    const elapsed = callHost('now') - started
    log(
      '%s: %s',
      label,
      elapsed < 1000 ? `${Number(elapsed.toFixed(3))}ms` : `${(elapsed / 1000).toFixed(3)}s`,
      ...args,
    )
  }

  function trace(...args: unknown[]): void {
    const site = { name: 'Trace', message: format('stderr', args), stack: '' }
    Error.captureStackTrace(site, trace)
    write('stderr', site.stack)
  }

  // V8's own console lends its tag, and the methods that only mean something to a debugger.
  return Object.assign(globalThis.console, {
    log,
    info: log,
    debug: log,
    dirxml: log,
    error,
    warn: error,
    trace,
    group,
    groupCollapsed: group,
    groupEnd: (): void => void (indent = indent.slice(2)),
    dir: (value: unknown, options?: object): void =>
      write('stdout', printing.inspect(value, { customInspect: false, colors: colors.stdout, ...options })),
    assert(holds: unknown, ...args: unknown[]): void {
      if (holds) return
      if (typeof args[0] === 'string') error(`Assertion failed: ${args[0]}`, ...args.slice(1))
      else error('Assertion failed', ...args)
    },
    count(label: unknown = 'default'): void {
      const count = (counts.get(String(label)) ?? 0) + 1
      counts.set(String(label), count)
      write('stdout', `${String(label)}: ${count}`)
    },
    countReset: (label: unknown = 'default'): void => void counts.delete(String(label)),
    time: (label: unknown = 'default'): void => void startTimes.set(String(label), callHost('now')),
    timeLog,
    timeEnd(label: unknown = 'default'): void {
      timeLog(label)
      startTimes.delete(String(label))
    },
    table(data: unknown, columns?: string[]): void {
      if (typeof data !== 'object' || data === null) log(data)
      else write('stdout', tableOf(data, columns, printing, colors.stdout))
    },
  })
}
