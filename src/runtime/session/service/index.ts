// Answers a session's calls from inside the realm. Like the kernel, it imports nothing from Node.
import type { Kernel } from '../../ports.ts'
import type { RejectedReload } from '../../reports.ts'
import type { Call, OperationName, Operations, PrintedError, Reply, ResultOf } from '../operations.ts'
import { createPrinter } from './printer.ts'
import { propertyNames } from './properties.ts'
import type { RealmTools } from './tools.ts'
import { createTracer } from './tracer.ts'

export type { InspectOptions, RealmTools } from './tools.ts'

export interface Service {
  /** Never rejects. */
  handle(call: Call): Promise<Reply>
  /** After an interrupt or a timeout: rolls back what was in progress and fails every unanswered call. */
  abandon(message: string): void
  /** For an error that answers no call. */
  printError(thrown: unknown): PrintedError
}

type Handlers = {
  [Name in OperationName]: (...args: Parameters<Operations[Name]>) => ResultOf<Name> | Promise<ResultOf<Name>>
}

export function createService(kernel: Kernel, tools: RealmTools): Service {
  const printer = createPrinter(tools)
  const tracer = createTracer(kernel, printer, tools)
  const { commands, reservedCommands } = kernel.bridge
  const unanswered = new Map<(reply: Reply) => void, OperationName>()

  const handlers: Handlers = {
    evaluate: async (code, print, place) =>
      printer.value((await kernel.evaluate(code, place ?? undefined)).value, print),
    async time(code, print) {
      const start = tools.now()
      const { value } = await kernel.evaluate(code)
      return { milliseconds: tools.now() - start, value: printer.value(value, print) }
    },
    preview(code, print) {
      const peeked = kernel.peek(code)
      return peeked ? printer.line(peeked.value, print) : null
    },
    names: () => [...kernel.variables().map(({ name }) => name), ...propertyNames(globalThis, tools)],
    properties: (expression) => propertyNames(kernel.peek(expression)?.value, tools),
    load: (file) => kernel.load(file),
    runMain: (path) => kernel.runMain(path),
    reload: (paths) => kernel.reload(paths ?? undefined),
    rerun: (name) => kernel.rerun(name),
    undo: () => kernel.undo(),
    redo: () => kernel.redo(),
    enter: (file) => kernel.enter(file ?? undefined),
    status: () => kernel.status(),
    modules: () => kernel.modules(),
    variables: (print) =>
      kernel.variables().map(({ name, kind, value }) => ({ name, kind, value: printer.line(value, print) })),
    definitionOf: (name) => kernel.definitionOf(name) ?? null,
    trace: tracer.trace,
    untrace: tracer.untrace,
    reserveCommands: (names) => names.forEach((name) => reservedCommands.add(name)),
    userCommands: () => [...commands].map(({ name, pattern }) => ({ name, pattern })),
    async runUserCommand(text, print) {
      const command = [...commands].find((candidate) => candidate.matches(text))
      if (!command) {
        const usages = [...commands].filter(({ name }) => text.startsWith(name)).map(({ pattern }) => `.${pattern}`)
        throw new SyntaxError(`.${text} matches no command. Use one of:\n  ${usages.join('\n  ')}`)
      }
      const value = await command.run(text)
      kernel.remember(value)
      return printer.value(value, print)
    },
    completeUserCommand: (text) => [...commands].flatMap((command) => command.complete(text)),
  }

  async function run({ op, args }: Call): Promise<Reply> {
    // User code starts on an empty stack: its traces show nothing of how the call arrived, and if it is terminated,
    // the caller already holds the promise that `abandon` settles.
    await undefined
    try {
      return { ok: true, value: await (handlers[op] as (...args: unknown[]) => unknown)(...args) }
    } catch (thrown) {
      return { ok: false, error: printer.error(thrown) }
    }
  }

  function rejection(message: string): RejectedReload {
    return { ok: false, cause: 'save', files: kernel.status().pending, error: { name: 'Error', message } }
  }

  return {
    handle: (call) =>
      new Promise((answer) => {
        // A program's own top-level `await` outlasts the interrupt of an input.
        if (call.op !== 'runMain') unanswered.set(answer, call.op)
        void run(call).then((reply) => {
          unanswered.delete(answer)
          answer(reply)
        })
      }),
    abandon(message) {
      tracer.resetDepth()
      const error = new Error(message)
      error.stack = `Error: ${message}`
      kernel.abandon(error)
      // Terminated code leaves its promises pending for ever, so these answers cannot wait for them.
      for (const [answer, op] of unanswered) {
        answer(op === 'reload' ? { ok: true, value: rejection(message) } : { ok: false, error: printer.error(error) })
      }
      unanswered.clear()
    },
    printError: printer.error,
  }
}
