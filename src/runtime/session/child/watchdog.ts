// A worker thread that acts when the main thread cannot: it ends endless loops, and the process when its session dies.
import { Session } from 'node:inspector'
import { Socket } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { workerData } from 'node:worker_threads'
import { WATCHDOG_FD } from '../messages.ts'
import { HAS_PROCESS_GROUPS, signalGroup } from '../process-group.ts'
import { AIMING, HEARD, RESET_ASYNC_STACK, SHIELDED, TERMINATED, type WatchdogData } from './watchdog-state.ts'

/** How long a main thread that is running gets to hear an interrupt by itself. */
const PATIENCE_MS = 100
/** How long the main thread may stay outside JavaScript before what it waits for is signalled. */
const BLOCKED_MS = 1000
/** How long `exit` listeners get once the session is gone. */
const EXIT_MS = 500

type Post = (method: string, parameters?: object) => Promise<unknown>

const { state, signalsChildren } = workerData as WatchdogData
let requested = 0
let watching = false

const isHeard = (): boolean => Atomics.load(state, HEARD) >= requested

async function watch(): Promise<void> {
  watching = true
  await sleep(PATIENCE_MS)
  while (!isHeard()) await terminateIfStuck()
  watching = false
}

async function terminateIfStuck(): Promise<void> {
  // Terminating an idle thread would hit whatever it runs next. An answer shows that it has had the processor.
  const blocked = setTimeout(interruptChildren, BLOCKED_MS)
  await withInspector((post) => post('Runtime.evaluate', { expression: '0' }))
  clearTimeout(blocked)
  await sleep(PATIENCE_MS)

  Atomics.store(state, AIMING, 1)
  while (Atomics.load(state, SHIELDED) === 1) await sleep(1)
  const isStuck = !isHeard()
  if (isStuck) await withInspector(terminate)
  Atomics.store(state, AIMING, 0)
  if (isStuck) await sleep(PATIENCE_MS)
}

function terminate(post: Post): Promise<unknown> {
  Atomics.store(state, TERMINATED, 1)
  void post('Runtime.evaluate', { expression: `process[Symbol.for('${RESET_ASYNC_STACK}')]()` })
  return Promise.race([post('Runtime.terminateExecution'), sleep(BLOCKED_MS)])
}

/** Connects briefly, since a process that exits meanwhile waits for "the debugger" and says so. */
async function withInspector(use: (post: Post) => Promise<unknown>): Promise<void> {
  const session = new Session()
  session.connectToMainThread()
  await use((method, parameters) => new Promise((answered) => session.post(method, parameters, answered)))
  session.disconnect()
}

/** What Ctrl-C in a terminal does to an `execSync` that never returns. */
function interruptChildren(): void {
  if (signalsChildren && HAS_PROCESS_GROUPS) signalGroup(process.pid, 'SIGINT')
}

new Socket({ fd: WATCHDOG_FD, readable: true, writable: false })
  .on('data', (bytes: Buffer) => {
    requested += bytes.length
    if (!watching) void watch()
  })
  .on('error', () => {})
  .on('close', () => setTimeout(() => signalGroup(process.pid, 'SIGKILL'), EXIT_MS))
