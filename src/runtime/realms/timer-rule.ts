// Which timers belong to a statement, in either realm.
import type { Callable, EffectOwner } from '../ports.ts'

/** How many different timeouts may follow one another before one repeats, and still count as rescheduling. */
const LONGEST_CYCLE = 4

export type Starter = 'setTimeout' | 'setInterval' | 'setImmediate'

export interface Context {
  readonly owner: EffectOwner
  /** Set inside a timeout's callback, which may only reschedule: the callbacks of the timeouts that led here. */
  readonly timeouts?: readonly string[]
}

/** Equal for the closures that one piece of source makes, as in `setTimeout(() => poll(), 100)`. */
function signatureOf(callback: Callable): string {
  return `${callback.name} ${Function.prototype.toString.call(callback)}`
}

/**
 * Decides about a timer. What a timeout's callback starts is not the statement's, except a timeout that repeats an
 * earlier one of its line. Others are followed, unowned, for a few steps in case they lead to a repeat.
 */
export function placeTimer(
  context: Context,
  starter: Starter,
  callback: Callable,
): { owned: boolean; inner?: Context } {
  const { owner, timeouts } = context
  if (starter === 'setInterval') return { owned: !timeouts }
  const signature = signatureOf(callback)
  if (!timeouts) return { owned: true, inner: { owner, timeouts: [signature] } }
  if (timeouts.includes(signature)) return { owned: true, inner: context }
  if (timeouts.length === LONGEST_CYCLE) return { owned: false }
  return { owned: false, inner: { owner, timeouts: [...timeouts, signature] } }
}
