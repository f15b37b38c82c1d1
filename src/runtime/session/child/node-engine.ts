// Runs user code in this process's own realm, and keeps it from ending the process by accident.
import { inspect, types } from 'node:util'
import type { Engine, EngineOptions } from '../engine.ts'
import { createNodeKernel } from '../node-kernel.ts'
import { INPUTS } from '../operations.ts'
import { createService } from '../service/index.ts'

/** With `mayExit`, as under `molt run`, only code that an attached prompt is waiting for is kept from exiting. */
export function createNodeEngine({ workspace, onUncaught, ...options }: EngineOptions, mayExit: boolean): Engine {
  const service = createService(createNodeKernel(workspace, options), {
    inspect,
    isProxy: types.isProxy,
    write: (text) => void process.stdout.write(text),
    now: performance.now.bind(performance),
  })

  let inputsRunning = 0
  const realExit = process.exit
  process.exit = function exit(code) {
    if (mayExit && inputsRunning === 0) return realExit.call(process, code)
    throw new Error(`process.exit(${code ?? ''}) was called. The session goes on; .exit leaves it.`)
  }

  for (const event of ['uncaughtException', 'unhandledRejection']) {
    process.on(event, (thrown: unknown) => {
      const handledByProgram = process.listenerCount(event) > 1
      if (!handledByProgram) onUncaught(service.printError(thrown))
    })
  }

  return {
    async handle(call) {
      const weight = INPUTS.has(call.op) ? 1 : 0
      inputsRunning += weight
      const reply = await service.handle(call)
      inputsRunning -= weight
      return reply
    },
    interrupt: service.abandon,
    close() {},
  }
}
