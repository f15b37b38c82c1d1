import { type Method, patch } from '../patch.ts'
import type { Ownership } from './ownership.ts'

/** A tick continues the statement that asked for it. That is how the callback of `listen` comes to be the statement's. */
export function trackTicks(ownership: Ownership): void {
  const carrying =
    (schedule: Method) =>
    (callback: unknown, ...args: unknown[]): unknown =>
      schedule(
        ownership.context && typeof callback === 'function' ? ownership.carry(callback as Method) : callback,
        ...args,
      )
  patch(process, 'nextTick', carrying)
  patch(globalThis, 'queueMicrotask', carrying)
}
