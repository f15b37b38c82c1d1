// Everything that the host does for the guest: the whole of the sandbox's reach beyond the language.
import { pathToFileURL } from 'node:url'
import type { SandboxEngineOptions } from '../../../session/engine.ts'
import { MAX_RANDOM_BYTES } from '../limits.ts'
import type { Calls } from './calls.ts'
import { createFunctionCaller } from './functions.ts'
import type { Handlers } from './gate.ts'
import type { Probes } from './inspector.ts'
import { createOutput } from './output.ts'
import { array, listOf, nullable, number, oneOf, printedError, reloadReport, text } from './shapes.ts'
import { sourceOf } from './sources.ts'
import type { Turns } from './turns.ts'

const MAX_DELAY_MS = 2 ** 31 - 1

export function createHandlers(options: SandboxEngineOptions, turns: Turns, calls: Calls, probes: Probes): Handlers {
  const workspace = options.workspace as unknown as Record<string, (...args: unknown[]) => unknown>
  const workspaceMethod = oneOf(...Object.keys(workspace))
  const stream = oneOf('stdout', 'stderr')
  const write = createOutput()
  const callFunction = createFunctionCaller(options)
  /** The guest keeps its own queue of timers, so the host holds one however many there are. */
  let cancelWake = (): void => {}
  /** Milliseconds that the workspace spent on its last call. */
  let lastWork = 0

  /** A guest that is being stopped gets no more of the inspector, and waits here for its termination. */
  function probing(ask: () => Promise<unknown>): Promise<unknown> {
    return turns.isStopping ? new Promise(() => {}) : ask()
  }

  function wake(): void {
    if (!turns.has(({ kind }) => kind === 'timer')) turns.add({ kind: 'timer' })
  }

  function wakeAt(due: number | null, keepAlive: boolean): void {
    cancelWake()
    if (due === null) return
    const delay = Math.min(Math.ceil(due - performance.now()), MAX_DELAY_MS)
    if (delay <= 0 && keepAlive) {
      const immediate = setImmediate(wake)
      cancelWake = () => clearImmediate(immediate)
    } else {
      const timer = setTimeout(wake, Math.max(delay, 1))
      if (!keepAlive) timer.unref()
      cancelWake = () => clearTimeout(timer)
    }
  }

  return {
    workspace(method, args, lastCallTook) {
      const started = performance.now()
      const result = workspace[workspaceMethod(method)]!(...array(args))
      const lastJourney = Math.max(number(lastCallTook) - lastWork, 0)
      lastWork = performance.now() - started
      turns.credit(lastWork + lastJourney)
      return result
    },
    reply: (id, reply) => calls.answer(number(id), reply),
    reloaded: (report) => options.onReload(reloadReport(report)),
    progress: (loaded) => options.onProgress(number(loaded)),
    uncaught: (error) => options.onUncaught(printedError(error)),
    write(name, output) {
      const started = performance.now()
      return write(stream(name), text(output))?.then(() => turns.credit(performance.now() - started))
    },
    now: () => performance.now(),
    wakeAt: (due, keepAlive) => wakeAt(nullable(number)(due), keepAlive === true),
    callFunction(id, name, args) {
      const turn = { kind: 'functionResult', id: number(id) } as const
      void callFunction(text(name), array(args)).then((outcome) => turns.add({ ...turn, outcome }))
    },
    // Copied on the way here, and again on the way back.
    clone: array,
    source: (name) => sourceOf(text(name)),
    randomBytes: (count) => crypto.getRandomValues(new Uint8Array(Math.min(number(count), MAX_RANDOM_BYTES))),
    randomUuid: () => crypto.randomUUID(),
    fileUrl: (path) => pathToFileURL(text(path)).href,
    findObjects: () => probing(() => probes.findObjects()),
    isPure: () => probing(() => probes.isPure()),
    readSlots: (names) => probing(() => probes.readSlots(listOf(text)(names))),
    namedKeys: () => probing(() => probes.namedKeys()),
  }
}
