import type { AsyncSlot, Callable } from '../../runtime/ports.ts'
import { needBridge } from '../bridge.ts'
import { isThenable, misuse, needFunction, type Method } from '../values.ts'
import type { Fake, MethodName } from './mock.ts'
import { intercept, readMock, type Site } from './site.ts'
import type { Interception } from './wrapper.ts'

type Entry =
  readonly [fn: Callable, fake: Callable] | readonly [target: object, method: string | symbol, fake: Callable]

type Typed<E> = E extends readonly [infer T, infer K, unknown]
  ? readonly [T, MethodName<T>, K extends keyof T ? Fake<T[K], T> : never]
  : E extends readonly [infer F, unknown]
    ? readonly [F, Fake<F>]
    : never

interface Scope {
  outer: Scope | undefined
  /** Emptied when the call is over, so that work it left behind sees real code. */
  mocks: { site: Site; fake: Method }[]
}

let slot: AsyncSlot<Scope> | undefined

/** One interception a function, however many scopes are open, so that a call's depth does not grow with the load. */
const shared = new Map<Method, { users: number; interception: Interception }>()

/** Runs `call` with mocks that only it sees, through every `await`, until it returns or its promise settles. */
export function withMocks<const Entries extends readonly Entry[], R>(
  mocks: Entries & NoInfer<{ [K in keyof Entries]: Typed<Entries[K]> }>,
  call: () => R,
): R
export function withMocks(mocks: readonly Entry[], call: () => unknown): unknown {
  if (!Array.isArray(mocks) || !mocks.every(Array.isArray)) {
    throw misuse('The first argument of withMocks()', "a list of [fn, fake] and [object, 'method', fake]", mocks)
  }
  needFunction('The second argument of withMocks()', call)
  slot ??= needBridge('withMocks()').createAsyncSlot<Scope>()
  const scope: Scope = { outer: slot.getStore(), mocks: [] }
  const close = (): void => scope.mocks.splice(0).forEach(({ site }) => release(site))
  let waits = false
  try {
    for (const { open, fake } of mocks.map(readMock)) {
      needFunction('A fake', fake)
      scope.mocks.push({ site: retain(open()), fake })
    }
    const result = slot.run(scope, () => {
      const value = call()
      // A lazy thenable, such as a query builder, starts its work when it is adopted: do that inside the scope.
      return isThenable(value) ? Promise.resolve(value) : value
    })
    waits = result instanceof Promise
    return waits ? (result as Promise<unknown>).finally(close) : result
  } finally {
    if (!waits) close()
  }
}

function fakeInScope(callee: Method, self: unknown): Method | undefined {
  for (let scope = slot?.getStore(); scope; scope = scope.outer) {
    const found = scope.mocks.findLast(({ site }) => site.callee === callee && site.covers(self))
    if (found) return found.fake
  }
  return undefined
}

function retain(site: Site): Site {
  const { callee } = site
  const entry = shared.get(callee) ?? {
    users: 0,
    interception: intercept(
      callee,
      (real) =>
        function (...args) {
          return (fakeInScope(callee, this) ?? real).apply(this, args)
        },
    )!,
  }
  entry.users++
  shared.set(callee, entry)
  site.hold.remove()
  return site
}

function release({ callee }: Site): void {
  const entry = shared.get(callee)!
  if (--entry.users > 0) return
  shared.delete(callee)
  entry.interception.remove()
}
