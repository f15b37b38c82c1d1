import type { LocalOptions } from '../repl/local-client.ts'
import type { Settings } from './invocation.ts'

/** A live session in this folder. Node's own flags, such as `--max-old-space-size`, pass on to its process. */
export function sessionOptions({ poll, inspect, sandbox }: Settings): LocalOptions {
  const execArgv = process.execArgv.filter((flag) => !flag.startsWith('--inspect'))
  return { cwd: process.cwd(), live: true, watch: true, output: 'events', poll, inspect, sandbox, execArgv }
}
