// A worker thread that acts when the main thread cannot: it ends endless loops, and the process when its session dies.
import { Session } from 'node:inspector'
import { Socket } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { workerData } from 'node:worker_threads'
import { WATCHDOG_FD } from '../messages.ts'
import { HAS_PROCESS_GROUPS, signalGroup } from '../process-group.ts'
import { HEARD, RESET_ASYNC_STACK, TERMINATED, type WatchdogData } from './interrupts.ts'

/** How long a main thread that is running gets to hear an interrupt by itself. */
const PATIENCE_MS = 100
/** How long the main thread may stay outside JavaScript before what it waits for is signalled. */
const BLOCKED_MS = 1000
/** How long `exit` listeners get once the session is gone. */
const EXIT_MS = 500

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
  const session = new Session()
  session.connectToMainThread()
  const post = (method: string, parameters?: object): Promise<unknown> =>
    new Promise((answered) => session.post(method, parameters, answered))

  // Terminating an idle thread would hit whatever it runs next. An answer shows that it has had the processor.
  const blocked = setTimeout(interruptChildren, BLOCKED_MS)
  await post('Runtime.evaluate', { expression: '0' })
  clearTimeout(blocked)
  await sleep(PATIENCE_MS)
  if (!isHeard()) {
    Atomics.store(state, TERMINATED, 1)
    void post('Runtime.evaluate', { expression: `process[Symbol.for('${RESET_ASYNC_STACK}')]()` })
    await Promise.race([post('Runtime.terminateExecution'), sleep(BLOCKED_MS)])
    await sleep(PATIENCE_MS)
  }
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
