// The main thread's side of the watchdog.
import { createRequire } from 'node:module'
import { Worker } from 'node:worker_threads'
import { AIMING, HEARD, RESET_ASYNC_STACK, SHIELDED, SLOTS, TERMINATED, type WatchdogData } from './watchdog-state.ts'

const require = createRequire(import.meta.url)

export class Watchdog {
  readonly #state = new Int32Array(new SharedArrayBuffer(SLOTS * Int32Array.BYTES_PER_ELEMENT))

  start(signalsChildren: boolean): void {
    if (signalsChildren) process.on('SIGINT', () => {})
    Object.defineProperty(process, Symbol.for(RESET_ASYNC_STACK), { value: resetAsyncStack })
    const workerData: WatchdogData = { state: this.#state, signalsChildren }
    new Worker(require.resolve('#watchdog'), { workerData, execArgv: [], env: {} }).unref()
  }

  /** Says that the main thread has heard an interrupt. Returns whether code had to be terminated first. */
  acknowledge(): boolean {
    Atomics.add(this.#state, HEARD, 1)
    const wasTerminated = Atomics.exchange(this.#state, TERMINATED, 0) === 1
    if (wasTerminated) forgetHalfLoaded()
    return wasTerminated
  }

  /**
   * The same functions, which an interrupt waits for. They must run no user code. A compiler that was stopped in the
   * middle of an exchange with its worker, for one, would never answer again.
   */
  shield<Functions extends object>(functions: Functions): Functions {
    const entries = Object.entries(functions).map(([name, call]) => [
      name,
      (...args: unknown[]) => this.#shielded(() => call.apply(functions, args)),
    ])
    return Object.fromEntries(entries) as Functions
  }

  /** Each thread raises its own flag before it reads the other's, so at most one of them goes ahead. */
  #shielded(call: () => unknown): unknown {
    const state = this.#state
    for (Atomics.store(state, SHIELDED, 1); Atomics.load(state, AIMING) === 1; Atomics.store(state, SHIELDED, 1)) {
      Atomics.store(state, SHIELDED, 0)
      Atomics.wait(state, AIMING, 1, 10)
    }
    try {
      return call()
    } finally {
      Atomics.store(state, SHIELDED, 0)
    }
  }
}

/** `require` would go on handing out the partial exports of a file that was terminated as it loaded. */
function forgetHalfLoaded(): void {
  for (const [path, module] of Object.entries(require.cache)) {
    if (module?.loaded === false) delete require.cache[path]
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
