// Makes the isolate and starts the guest's script in it.
import { loadAddon } from '../addon.ts'
import { GUEST_SCRIPT, PROBE, type Turn } from '../protocol.ts'
import type { Gate } from './gate.ts'
import { Inspector } from './inspector.ts'
import { bundle } from './sources.ts'

export interface GuestIsolate {
  readonly inspector: Inspector
  enter(turn: Turn): Promise<unknown>
  /** isolated-vm destroys an isolate that passes its memory limit. */
  isDestroyed(): boolean
  /** Garbage included. */
  heapMegabytes(): Promise<number>
}

export function createGuestIsolate(memoryLimit: number, gate: Gate, onCatastrophicError: () => void): GuestIsolate {
  const { Isolate, Callback, ExternalCopy } = loadAddon()
  const isolate = new Isolate({ memoryLimit, inspector: true, onCatastrophicError })
  const context = isolate.createContextSync({ inspector: true })

  // From V8 14, a session may be opened only by the thread that holds the isolate's lock, as it does during this call.
  let inspector!: Inspector
  context.evalClosureSync('$0()', [new Callback(() => void (inspector = new Inspector(isolate)))])

  // No Reference or other handle of isolated-vm may ever go in: each is a way back to the host.
  context.evalSync(`const ${PROBE} = Object.create(null)`)
  const dispatch = context.evalClosureSync(
    `'use strict'; const moltGate = $0, moltSignal = $1, moltProbe = ${PROBE}; ${bundle('guest')}\nreturn guest.dispatch`,
    [new Callback(gate.enter), new ExternalCopy(gate.signal.buffer).copyInto({ release: true })],
    { filename: GUEST_SCRIPT, result: { reference: true } },
  )

  return {
    inspector,
    enter: async (turn) => dispatch.apply(undefined, [turn, performance.now()], { arguments: { copy: true } }),
    isDestroyed: () => isolate.isDisposed,
    heapMegabytes: async () => (await isolate.getHeapStatistics()).used_heap_size / 2 ** 20,
  }
}
