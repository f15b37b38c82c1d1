// Functions that the kit puts in front of other functions.
import type { Callable } from '../../runtime/ports.ts'
import type { Method } from '../values.ts'

export type Wrap = (real: Method) => Method

export interface Interception {
  remove(): void
  /** Whether the function is an arrow, whose calls do not tell their receiver. */
  isArrow?: boolean
}

/** A wrapper is not live code, so it offers what `Bridge.intercept` does under this key, to mocks and to `.trace`. */
const INTERCEPT = Symbol.for('molt.intercept')

const wrapped = new WeakMap<Callable, Callable>()

/** A function that looks like `inner` and runs `body`. `onIdle` is called when its last interception comes off. */
export function createWrapper(inner: Method, body: Method, onIdle?: () => void): Method {
  const layers = new Set<{ wrap: Wrap }>()
  let outermost = body
  const stack = (): Method => (outermost = [...layers].reduce((real, { wrap }) => wrap(real), body))

  function wrapper(this: unknown, ...args: unknown[]): unknown {
    return outermost.apply(this, args)
  }

  function intercept(wrap: Wrap): Interception {
    const layer = { wrap }
    layers.add(layer)
    stack()
    return {
      remove() {
        if (!layers.delete(layer)) return
        stack()
        if (layers.size === 0) onIdle?.()
      },
    }
  }

  wrapped.set(wrapper, innermost(inner))
  return Object.defineProperties(Object.assign(wrapper, inner), {
    name: { value: inner.name },
    length: { value: inner.length },
    [INTERCEPT]: { value: intercept },
  })
}

export function interceptWrapper(target: Callable, wrap: Wrap): Interception | undefined {
  return Object.getOwnPropertyDescriptor(target, INTERCEPT)?.value(wrap)
}

/** The user's own function, under any number of wrappers. */
export function innermost(target: Callable): Callable {
  return wrapped.get(target) ?? target
}
