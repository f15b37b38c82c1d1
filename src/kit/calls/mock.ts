import type { Callable } from '../../runtime/ports.ts'
import { findBridge, tieToStatement } from '../bridge.ts'
import { printAs } from '../values.ts'
import { intercept, readMock } from './site.ts'

type ArgumentsOf<F> = F extends (...args: infer Args) => unknown ? Args : never

export type MethodName<T> = {
  [K in keyof T]-?: NonNullable<T[K]> extends Callable ? K : never
}[keyof T] &
  (string | symbol)

export type Fake<F, This = ThisParameterType<F>> = F extends (...args: infer Args) => infer R
  ? (this: This, ...args: Args) => R
  : never

export interface Mock<F = Callable> extends Disposable {
  /** The arguments of each call so far. */
  readonly calls: ArgumentsOf<F>[]
  /** Brings back the newest real code. */
  restore(): void
}

/** Sends every call of a live function to `fake`, whoever makes it. Without a fake it only records the calls. */
export function mock<F extends Callable>(fn: F, fake?: NoInfer<Fake<F>>): Mock<F>
/** The same for one method of an object, or of every instance when `target` is a prototype. */
export function mock<T extends object, K extends MethodName<T>>(
  target: T,
  method: K,
  fake?: NoInfer<Fake<T[K], T>>,
): Mock<NonNullable<T[K]>>
export function mock(...args: unknown[]): Mock {
  const { open, fake } = readMock(args)
  const calls: never[][] = []

  function install(): () => void {
    const { callee, covers, hold, isDisplaced } = open()
    const interception = intercept(
      callee,
      (real) =>
        function (...received) {
          if (!covers(this)) return real.apply(this, received)
          calls.push(received as never[])
          return (fake ?? real).apply(this, received)
        },
    )!
    hold.remove()
    const follow = (): void => {
      if (!isDisplaced?.()) return
      remove()
      remove = install()
    }
    findBridge()?.afterReload.add(follow)
    return () => {
      findBridge()?.afterReload.delete(follow)
      interception.remove()
    }
  }

  let remove = install()
  const restore = tieToStatement('mock', { on: () => (remove = install()), off: () => remove() })
  return printAs({ calls, restore, [Symbol.dispose]: restore }, () => ({ calls }))
}
