// `.trace`: prints each call of a live function, with its arguments and its result.
import type { Callable, Kernel } from '../../ports.ts'
import { escapeLine } from '../escape.ts'
import type { PrintOptions } from '../operations.ts'
import type { Printer } from './printer.ts'
import type { RealmTools } from './tools.ts'

export interface Tracer {
  trace(name: string, print: PrintOptions): void
  untrace(name: string | null): string[]
  /** An interrupt unwinds traced calls without running their `finally`. */
  resetDepth(): void
}

const MAX_INDENT = 20

export function createTracer(kernel: Kernel, printer: Printer, tools: RealmTools): Tracer {
  const traced = new Map<string, { remove(): void }>()
  let depth = 0

  /** `Counter.next` means the static method, or else the one that instances have. */
  function find(name: string): Callable {
    const dot = name.lastIndexOf('.')
    const spellings = dot < 0 ? [name] : [name, `${name.slice(0, dot)}.prototype${name.slice(dot)}`]
    const found = spellings.map((text) => kernel.peek(text)?.value).find((value) => typeof value === 'function')
    if (found) return found as Callable
    throw new ReferenceError(`There is no function named ${name} in the prompt's scope. Import it, or use .in FILE.`)
  }

  function logged(name: string, real: Callable, print: PrintOptions): Callable {
    const show = (value: unknown): string => printer.line(value, { colors: print.colors })
    return function (this: unknown, ...args: never[]): unknown {
      const indent = '  '.repeat(Math.min(depth, MAX_INDENT))
      tools.write(`${indent}→ ${name}(${args.map(show).join(', ')})\n`)
      depth++
      try {
        const result = real.apply(this, args)
        tools.write(`${indent}← ${show(result)}\n`)
        return result
      } catch (thrown) {
        const { name: kind, message } = printer.error(thrown)
        tools.write(`${indent}← threw ${kind}: ${escapeLine(message)}\n`)
        throw thrown
      } finally {
        depth--
      }
    }
  }

  return {
    trace(name, print) {
      if (traced.has(name)) return
      const interception = kernel.bridge.intercept(find(name), (real) => logged(name, real, print))
      if (!interception) {
        throw new TypeError(`${name} cannot be traced: only live top-level functions and methods of live classes can.`)
      }
      traced.set(name, interception)
    },
    untrace(name) {
      if (name !== null && !traced.has(name)) throw new Error(`${name} is not being traced.`)
      const names = name === null ? [...traced.keys()] : [name]
      for (const each of names) {
        traced.get(each)?.remove()
        traced.delete(each)
      }
      return names
    },
    resetDepth() {
      depth = 0
    },
  }
}
