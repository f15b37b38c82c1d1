// The main thread's side of the watchdog.
import { createRequire } from 'node:module'
import { Worker } from 'node:worker_threads'

/** Slots of the shared state: how many interrupts the main thread has heard, and whether code was terminated. */
export const HEARD = 0
export const TERMINATED = 1
export const RESET_ASYNC_STACK = 'molt.resetAsyncStack'

export interface WatchdogData {
  state: Int32Array
  /** Whether this process survives a SIGINT to its group. */
  signalsChildren: boolean
}

export interface Watchdog {
  /** Says that the main thread has heard an interrupt. Returns whether code had to be terminated first. */
  acknowledge(): boolean
}

export function startWatchdog(signalsChildren: boolean): Watchdog {
  if (signalsChildren) process.on('SIGINT', () => {})
  Object.defineProperty(process, Symbol.for(RESET_ASYNC_STACK), { value: resetAsyncStack })
  const state = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT))
  const workerData: WatchdogData = { state, signalsChildren }
  new Worker(createRequire(import.meta.url).resolve('#watchdog'), { workerData, execArgv: [], env: {} }).unref()
  return {
    acknowledge() {
      Atomics.add(state, HEARD, 1)
      return Atomics.exchange(state, TERMINATED, 0) === 1
    },
  }
}

/**
 * Terminated code never leaves the async contexts that it entered, and Node aborts when it finds them on its stack.
 * Node's handler of uncaught errors has the same problem, and is the only thing that empties that stack.
 */
function resetAsyncStack(): void {
  const node = process as unknown as { _fatalException(error: Error): void; emit: unknown }
  const emit = Object.getOwnPropertyDescriptor(process, 'emit')
  node.emit = (): boolean => true
  try {
    node._fatalException(new Error('interrupted'))
  } finally {
    if (emit) Object.defineProperty(process, 'emit', emit)
    else delete node.emit
  }
}
