// The entry point of a session's process.
import type { ChildOptions } from '../messages.ts'
import { giveUp, serve } from './host.ts'
import { colorConsole, forwardOutput } from './output.ts'

const { options, execArgv } = JSON.parse(process.argv[2]!) as { options: ChildOptions; execArgv: string[] }

// User code sees none of the arguments that this process needs.
process.argv.splice(1, Infinity, ...(options.program ?? []))
process.execArgv = execArgv

if (options.output !== 'streams') forwardOutput(options.output === 'both')
if (options.colors) colorConsole()
try {
  if (options.inspect) (await import('../debugger.ts')).openDebugger(options.inspect)
  await serve(options)
} catch (error) {
  giveUp(error instanceof Error ? error.message : String(error))
}
