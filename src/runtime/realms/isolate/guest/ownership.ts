// Which statement owns what starts now. The rules are those of the Node realm.
import type { Callable, EffectOwner, EffectTracker } from '../../../ports.ts'
import type { LiveTest } from '../../live-code.ts'
import { type Context, placeTimer, type Starter } from '../../timer-rule.ts'
import { Slot } from './context.ts'

export interface Claim {
  owner?: EffectOwner
  /** What the timer's callback runs in. */
  inner?: Context
}

export class Ownership implements EffectTracker {
  readonly slot = new Slot<Context>()
  /** Set once there is a kernel to ask. */
  isLive: LiveTest = () => false

  current(): EffectOwner | undefined {
    const context = this.slot.getStore()
    return context?.timeouts ? undefined : context?.owner
  }

  setCurrent(owner: EffectOwner | undefined): void {
    if (!owner || owner !== this.current()) this.slot.set(owner && { owner })
  }

  /** `entry` is the global function that was called to start the timer. */
  claimTimer(starter: Starter, callback: Callable, entry: Callable): Claim {
    const context = this.slot.getStore()
    if (!context || !this.isLive(callback, entry)) return {}
    const { owned, inner } = placeTimer(context, starter, callback)
    return { owner: owned ? context.owner : undefined, inner }
  }
}
