// The guest's side of the gate. The three constants are in scope only in the guest's own script.
import type { HostAnswer, HostCalls, Outcome, Probe } from '../protocol.ts'
import { namedError } from './named-error.ts'

declare const moltGate: (name?: string, args?: unknown[]) => HostAnswer
declare const moltSignal: SharedArrayBuffer
declare const moltProbe: Probe

// Taken before user code can replace them.
const { wait } = Atomics
const signal = new Int32Array(moltSignal)

export function callHost<Name extends keyof HostCalls>(
  name: Name,
  ...args: Parameters<HostCalls[Name]>
): ReturnType<HostCalls[Name]> {
  let answer = moltGate(name, args)
  while (answer === 'later') {
    // V8 serves interrupts during this wait, which is how the inspector gets in.
    wait(signal, 0, 0)
    answer = moltGate()
  }
  return unwrap(answer) as ReturnType<HostCalls[Name]>
}

export function unwrap(outcome: Outcome): unknown {
  if (outcome.ok) return outcome.value
  throw namedError(outcome.name, outcome.message)
}

/** Lets the host's inspector see `subject` for the length of `ask`, which gets what the inspector has found. */
export function probing<T>(subject: unknown, ask: (found: () => unknown[]) => T): T {
  moltProbe.subject = subject
  try {
    return ask(() => moltProbe.found ?? [])
  } finally {
    moltProbe.subject = moltProbe.found = undefined
  }
}

export const evaluateGlobally: (code: string) => unknown = eval
