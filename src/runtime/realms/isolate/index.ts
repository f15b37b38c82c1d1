// The realm in which user code has the language and little else: an isolate of isolated-vm. `host/` runs in this
// process's main thread, and `guest/` runs in the isolate, beside the kernel.
import type { Engine, SandboxEngineOptions } from '../../session/engine.ts'
import { INPUTS, type PrintedError } from '../../session/operations.ts'
import { Calls } from './host/calls.ts'
import { Gate, type Handlers } from './host/gate.ts'
import { createGuestIsolate } from './host/guest-isolate.ts'
import { createHandlers } from './host/handlers.ts'
import { type Stop, Turns } from './host/turns.ts'
import { DEFAULT_MEMORY_LIMIT, DEFAULT_TIMEOUT, MIN_MEMORY_LIMIT } from './limits.ts'
import type { Turn } from './protocol.ts'

export { confineFiles } from './confine.ts'

/** What the process may hold beyond three times the limit: Node, the compiler, and copies on their way through. */
const HOST_MEGABYTES = 768

/** The process must end by being killed: isolated-vm's threads can hang or crash Node's own way out. */
export async function createIsolateEngine(options: SandboxEngineOptions): Promise<Engine> {
  const { cwd, live, functions, memoryLimit = DEFAULT_MEMORY_LIMIT, timeout = DEFAULT_TIMEOUT } = options
  if (!(memoryLimit >= MIN_MEMORY_LIMIT))
    throw new RangeError(`The memory limit must be ${MIN_MEMORY_LIMIT} MB or more.`)
  if (!(timeout > 0)) throw new RangeError('The timeout must be a positive number of milliseconds.')

  const calls = new Calls()
  const gate = new Gate(() => handlers)
  const guest = createGuestIsolate(memoryLimit, gate, onOutOfMemory)
  let isOver = false
  const turns = new Turns({
    timeout,
    inspector: guest.inspector,
    enter,
    onStopped,
    onUnstoppable: () => lose('Code in the sandbox could not be stopped.'),
    onFailure: (thrown) => (guest.isDestroyed() ? onOutOfMemory() : onUncaught(unhandledRejection(thrown))),
    onWatch() {
      if (guest.isDestroyed()) onOutOfMemory()
      // The isolate's limit does not count everything, such as the memory behind Intl objects.
      if (residentMegabytes() > 3 * memoryLimit + HOST_MEGABYTES) onOutOfMemory()
    },
  })
  const handlers: Handlers = createHandlers(options, turns, calls, guest.inspector)

  function onOutOfMemory(): void {
    lose(`The sandbox passed its memory limit of ${memoryLimit} MB (--memory-limit).`)
  }

  /** isolated-vm looks only at a full collection, which need not follow one huge allocation. */
  async function checkHeap(): Promise<void> {
    const ceiling = 2 * memoryLimit
    if (residentMegabytes() > ceiling && (await guest.heapMegabytes()) > ceiling) onOutOfMemory()
  }

  function onUncaught(error: PrintedError): void {
    if (!isOver) options.onUncaught(error)
  }

  function lose(reason: string): void {
    if (!isOver) options.onLost(reason)
    isOver = true
  }

  function isStarted(id: number): boolean {
    return !turns.has((turn) => turn.kind === 'call' && turn.id === id)
  }

  function startedCalls(): number[] {
    return calls.ids((_call, id) => isStarted(id))
  }

  async function enter(turn: Turn): Promise<void> {
    if (isOver) return
    const abandoned = turn.kind === 'abandon' ? startedCalls() : []
    try {
      await guest.enter(turn)
      await checkHeap()
    } finally {
      // The guest answers these itself, unless the program has broken it.
      if (turn.kind === 'abandon') calls.fail(abandoned, turn.message)
    }
  }

  function onStopped(stop: Stop, turn: Turn): void {
    if (turn.kind === 'abandon') return
    const message =
      stop.cause === 'interrupt'
        ? stop.message
        : `Timed out: code ran for ${timeout} ms without a pause (--timeout).${live ? ' The state is kept.' : ''}`
    if (startedCalls().length === 0) {
      const stopped = turn.kind === 'timer' ? ' The timer that ran it has been cancelled.' : ''
      onUncaught({ name: 'Error', message: `${message}${stopped}` })
    }
    turns.add({ kind: 'abandon', message }, { first: true })
  }

  function interrupt(message: string): Promise<void> {
    // A save that is queued behind an endless loop must still apply.
    for (const turn of turns.remove((turn) => turn.kind === 'call' && INPUTS.has(turn.call.op))) {
      if (turn.kind === 'call') calls.fail([turn.id], message)
    }
    // A program's own top-level `await` goes on, unless the code that it runs had to be terminated.
    const waiting = calls.ids(({ op }, id) => op !== 'runMain' && isStarted(id))
    return new Promise((done) =>
      turns.interrupt(message, (wasTerminated) => {
        const isWaiting = calls.ids((_call, id) => waiting.includes(id)).length > 0
        if (isWaiting && !wasTerminated) turns.add({ kind: 'abandon', message }, { first: true })
        done()
      }),
    )
  }

  const colors = {
    stdout: options.colors || hasColors(process.stdout),
    stderr: options.colors || hasColors(process.stderr),
  }
  const workspaceMethods = Object.keys(options.workspace)
  try {
    await guest.enter({ kind: 'start', options: { cwd, live, functions, colors, workspaceMethods } })
  } catch (thrown) {
    throw new Error(`The sandbox could not start: ${(thrown as Error).message}`, { cause: thrown })
  }

  return {
    handle: (call) =>
      new Promise((answer) => {
        // A rejection that the call left unhandled is known at the end of the turn, and is told first.
        const id = calls.open(call, (reply) => turns.afterTurn(() => answer(reply)))
        turns.add({ kind: 'call', id, call })
      }),
    interrupt,
    close() {
      isOver = true
    },
  }
}

function residentMegabytes(): number {
  return process.memoryUsage.rss() / 2 ** 20
}

function hasColors(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && stream.hasColors()
}

/** isolated-vm copies a primitive or an error, and appends the host's frames to its stack. */
function unhandledRejection(thrown: unknown): PrintedError {
  if (!(thrown instanceof Error)) return { name: 'Uncaught', message: String(thrown) }
  if (thrown.message.startsWith('An object was thrown from supplied code')) {
    return { name: 'Uncaught', message: 'A promise was rejected with an object that is not an Error.' }
  }
  const [stack] = String(thrown.stack).split('\n    at (<isolated-vm boundary>)')
  return { name: thrown.name, message: thrown.message, stack }
}
