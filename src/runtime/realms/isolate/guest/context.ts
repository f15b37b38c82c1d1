// Carries values along async calls, as AsyncLocalStorage does. An isolate has no promise hooks, so this rests on the
// order of the microtask queue: a marker queued just ahead of a continuation restores that continuation's context.
import type { AsyncSlot } from '../../../ports.ts'

/** Never changed once made. */
export type Context = ReadonlyMap<object, unknown>

const NO_CONTEXT: Context = new Map()
/**
 * Nothing shows that a plain value is awaited, so a marker queues itself again for this many rounds, to stay ahead of
 * the continuations of such awaits.
 */
const PLAIN_AWAITS = 32

const NativePromise = Promise
const { resolve } = Promise
const { then } = Promise.prototype
const { apply, defineProperty } = Reflect
const settled = defineOwnConstructor(Promise.resolve())

let current = NO_CONTEXT
/** The marker that is nearest to the end of the queue. */
let lastMarker: { context: Context; rounds: number } | undefined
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

/** Called at the start of a turn. A termination may have emptied the queue, and skipped any clean-up. */
export function resetContext(): void {
  current = NO_CONTEXT
  lastMarker = undefined
  isMuted = false
}

/** Sets the context of the running code, and of the microtasks that it queues from now on. */
export function enterContext(context: Context, rounds = PLAIN_AWAITS): void {
  current = context
  if (!isFollowing || rounds === 0) return
  if (lastMarker?.context === context) {
    if (lastMarker.rounds < rounds) lastMarker.rounds = rounds
    return
  }
  const marker = (lastMarker = { context, rounds })
  enqueue(() => {
    if (lastMarker === marker) lastMarker = undefined
    enterContext(context, marker.rounds - 1)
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
      const restore = (): void => enterContext(context)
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
    enterContext(new Map(current).set(this, value))
  }

  run<R>(value: T, call: () => R): R {
    const before = current
    this.set(value)
    try {
      return call()
    } finally {
      enterContext(before)
    }
  }
}
