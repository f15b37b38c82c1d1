// Carries values along async calls, as AsyncLocalStorage does. An isolate has no promise hooks, so this rests on the
// order of the microtask queue: a marker queued just ahead of a continuation restores that continuation's context.
import type { AsyncSlot } from '../../../ports.ts'

/** Never changed once made. */
export type Context = ReadonlyMap<object, unknown>

export const NO_CONTEXT: Context = new Map()
/** How many `await`s of plain values in a row a context keeps its place through, while others are interleaved. */
const PLAIN_AWAITS = 4

const NativePromise = Promise
const { resolve } = Promise
const { then } = Promise.prototype
const { apply, defineProperty } = Reflect
const settled = defineOwnConstructor(Promise.resolve())

let current = NO_CONTEXT
let isFollowing = false
/** True while a promise's `constructor` is being read for some other reason than to wait for it. */
let isMuted = false

function defineOwnConstructor<T extends object>(object: T, value: unknown = NativePromise): T {
  defineProperty(object, 'constructor', { value, writable: true, configurable: true })
  return object
}

export function currentContext(): Context {
  return current
}

/** Starts a turn, whose microtasks have no neighbours. */
export function resetContext(context: Context = NO_CONTEXT): void {
  current = context
  isMuted = false
}

/** Changes the context of the running code, and of the microtasks that it queues from now on. */
function switchTo(context: Context): void {
  if (context === current) return
  current = context
  markQueue(context, PLAIN_AWAITS)
}

function markQueue(context: Context, generations: number): void {
  enqueue(() => {
    current = context
    if (generations > 1) markQueue(context, generations - 1)
  })
}

export function enqueue(job: () => void): void {
  apply(then, settled, [job])
}

function muted<T>(call: () => T): T {
  const before = isMuted
  isMuted = true
  try {
    return call()
  } finally {
    isMuted = before
  }
}

/** `await promise` and `promise.then()` both read `promise.constructor` just before they attach their continuation. */
function followPromises(): void {
  if (isFollowing) return
  isFollowing = true
  defineProperty(NativePromise.prototype, 'constructor', {
    get(this: object) {
      if (isMuted) return NativePromise
      const context = current
      const restore = (): void => void (current = context)
      isMuted = true
      try {
        apply(then, this, [restore, restore])
      } catch {
        // It only inherits from Promise.prototype.
      }
      isMuted = false
      return NativePromise
    },
    set(this: object, value: unknown) {
      defineOwnConstructor(this, value)
    },
  })
  // It reads `constructor` too, but a marker would count as handling the promise's rejection.
  NativePromise.resolve = {
    resolve(this: unknown, value?: unknown) {
      return muted(() => apply(resolve, this, [value]))
    },
  }.resolve as typeof resolve
}

export class Slot<T> implements AsyncSlot<T> {
  getStore(): T | undefined {
    return current.get(this) as T | undefined
  }

  /** Holds for the rest of the running code. */
  set(value: T | undefined): void {
    if (value === this.getStore()) return
    followPromises()
    switchTo(new Map(current).set(this, value))
  }

  run<R>(value: T, call: () => R): R {
    const before = current
    this.set(value)
    try {
      return call()
    } finally {
      switchTo(before)
    }
  }
}
