import { needFunction } from '../values.ts'
import { createDecorator, type Decorator } from './decorator.ts'
import { createWrapper } from './wrapper.ts'

/** The call that advice surrounds. */
export interface Call {
  readonly name: string
  readonly args: unknown[]
  readonly self: unknown
}

declare const result: unique symbol

/** Stands for whatever the annotated function returns, which advice cannot know. */
export interface Result {
  readonly [result]: true
}

type Replace<Advised, R> = unknown extends Advised ? R : Advised extends Result ? R : Advised
type Returned<Advised, R> = Advised extends Promise<infer V> ? Promise<Replace<V, Awaited<R>>> : Replace<Advised, R>

/** `Advised` is what the advice returns. When that is just the function's own result, its whole type is kept. */
export type Annotation<Advised = Result> = Decorator &
  ([Advised] extends [Result]
    ? <F extends CallableFunction>(fn: F) => F
    : <This, Args extends unknown[], R>(
        fn: (this: This, ...args: Args) => R,
      ) => unknown extends This
        ? (...args: Args) => Returned<Advised, R>
        : (this: This, ...args: Args) => Returned<Advised, R>)

/**
 * Turns advice into a decorator that also wraps plain functions. The advice runs in place of each call. `proceed()`
 * makes the real call, as often as it likes; with arguments, it passes those instead of the caller's.
 */
export function annotation<Advised, R = Result>(
  advice: (proceed: (...args: unknown[]) => R, call: Call) => Advised,
): Annotation<Advised> {
  needFunction('The advice of annotation()', advice)
  return createDecorator('an annotation', (inner, name) =>
    createWrapper(inner, function (...args) {
      const proceed = (...others: unknown[]): unknown => inner.apply(this, others.length > 0 ? others : args)
      return advice.call(this, proceed, { name: name ?? inner.name, args, self: this })
    }),
  ) as Annotation<Advised>
}
