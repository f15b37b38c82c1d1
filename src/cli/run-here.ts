// `molt run`, `-e` and `-p` without the sandbox: the program has this process to itself, as it would under `node`.
import { resolve } from 'node:path'
import { diagnosticText } from '../repl/report-text.ts'
import { createFiles } from '../runtime/files/index.ts'
import type { Kernel } from '../runtime/ports.ts'
import type { Diagnostic } from '../runtime/reports.ts'
import { createNodeKernel } from '../runtime/session/node-kernel.ts'
import { createWorkspace } from '../runtime/workspace/index.ts'
import type { OneOff, Settings } from './invocation.ts'
import { watchForUnsettled } from './unsettled.ts'

export async function runHere(task: OneOff, { inspect }: Settings): Promise<void> {
  if (inspect) (await import('../runtime/session/debugger.ts')).openDebugger(inspect)
  const cwd = process.cwd()
  const onNotice = (text: string): void => console.error(`molt: ${text}`)
  const files = createFiles({ cwd, watch: false, poll: false, onChange() {}, onNotice })
  const workspace = createWorkspace(files, { cwd, sandboxed: false })
  const kernel = createNodeKernel(workspace, files.cache, { cwd, live: false, onReload() {} })
  process.argv.splice(1, Infinity, ...(task.kind === 'run' ? [resolve(task.file)] : []), ...task.args)

  process.on('uncaughtExceptionMonitor', takeOverLastWords)
  const settled = watchForUnsettled()
  try {
    await (task.kind === 'run' ? kernel.runMain(resolve(task.file)) : evaluate(kernel, task.code, task.print))
  } catch (thrown) {
    process.nextTick(() => {
      throw thrown
    })
  }
  settled()
}

async function evaluate(kernel: Kernel, code: string, print: boolean): Promise<void> {
  exposeBuiltins()
  const { value } = await kernel.evaluate(code)
  if (print) console.log(value)
}

/** `node -e` has `fs`, `path` and the rest as globals. */
function exposeBuiltins(): void {
  for (const name of process.getBuiltinModule('node:module').builtinModules) {
    if (!/^[a-z]\w*$/.test(name) || name in globalThis) continue
    Object.defineProperty(globalThis, name, {
      configurable: true,
      get: () => process.getBuiltinModule(name),
      set: (value) => Object.defineProperty(globalThis, name, { value, writable: true, enumerable: true }),
    })
  }
}

/** Node would quote the line of generated code that threw. A program's own handler is left to do its job. */
function takeOverLastWords(): void {
  if (process.listenerCount('uncaughtException') > 0 || process.hasUncaughtExceptionCaptureCallback()) return
  process.once('uncaughtException', (thrown: unknown) => {
    const diagnostic = thrown instanceof Error ? (thrown as { diagnostic?: Diagnostic }).diagnostic : undefined
    if (diagnostic) console.error(diagnosticText(diagnostic, false))
    else console.error(...(thrown instanceof Error ? [thrown] : ['Uncaught', thrown]))
    process.exit(1)
  })
}
