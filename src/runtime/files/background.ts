// The disk is watched on the thread of user code, which may fake the timers and owns whatever it starts.
import { AsyncResource } from 'node:async_hooks'
import timers from 'node:timers'

const { setTimeout, setImmediate } = timers
const { nextTick } = process
const outsideUserCode = new AsyncResource('molt')

export const { clearTimeout } = timers
export const now: () => number = performance.now.bind(performance)
export const wallClock: () => number = Date.now

/** Runs `task` in a tick that no statement of the program owns. An interrupt would drop a microtask. */
export function detach(task: () => void): void {
  nextTick(() => outsideUserCode.runInAsyncScope(task))
}

/** A timer that does not keep the process alive. */
export function after(milliseconds: number, task: () => void): NodeJS.Timeout {
  return setTimeout(task, milliseconds).unref()
}

/** Runs `task` once the events that are already queued have been delivered. */
export function afterEvents(task: () => void): void {
  setImmediate(task)
}
