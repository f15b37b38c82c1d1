// Runs user code in this process's own realm, and keeps it from ending the process by accident.
import { inspect, types } from 'node:util'
import type { Cache } from '../../ports.ts'
import type { Engine, EngineOptions } from '../engine.ts'
import { createNodeKernel } from '../node-kernel.ts'
import { type Call, INPUTS } from '../operations.ts'
import { createService } from '../service/index.ts'

/** With `mayExit`, as under `molt run`, only a failing edit and code that an attached prompt is waiting for are kept from exiting. */
export function createNodeEngine(
  { workspace, onUncaught, ...options }: EngineOptions,
  cache: Cache,
  mayExit: boolean,
): Engine {
  const kernel = createNodeKernel(workspace, cache, options)
  const service = createService(kernel, {
    inspect,
    isProxy: types.isProxy,
    write: (text) => void process.stdout.write(text),
    now: performance.now.bind(performance),
  })

  const runningInputs = new Set<Call>()
  const realExit = process.exit
  process.exit = function exit(code) {
    if (mayExit && Number(code ?? 0) !== 0 && kernel.isRunningEdit())
      throw new Error(`process.exit(${code}) was called by code that an edit ran. The program goes on, with its state.`)
    if (mayExit && runningInputs.size === 0) return realExit.call(process, code)
    throw new Error(`process.exit(${code ?? ''}) was called. The session goes on; .exit leaves it.`)
  }

  for (const event of ['uncaughtException', 'unhandledRejection']) {
    const report = (thrown: unknown): void => {
      const handledByProgram = process.listenerCount(event) > 1
      if (!handledByProgram) onUncaught(service.printError(thrown))
    }
    process.on(event, report)
    // Test runners and the like remove every listener.
    process.on('uncaughtExceptionMonitor', () => void (process.listenerCount(event) === 0 && process.on(event, report)))
  }

  return {
    async handle(call) {
      if (INPUTS.has(call.op)) runningInputs.add(call)
      const reply = await service.handle(call)
      runningInputs.delete(call)
      return reply
    },
    interrupt(message) {
      runningInputs.clear()
      service.abandon(message)
    },
    close() {},
  }
}
