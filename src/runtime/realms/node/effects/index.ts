import type { Kernel } from '../../../ports.ts'
import { trackListeners } from './listeners.ts'
import { createLiveTest } from './live-code.ts'
import type { Ownership } from './ownership.ts'
import { trackTimerPromises } from './timer-promises.ts'
import { trackTimers } from './timers.ts'

/** Patches Node so that what a statement starts is handed to its owner. The patches last as long as the process. */
export function trackEffects(ownership: Ownership, kernel: Kernel): void {
  const isLive = createLiveTest(kernel)
  trackTimers(ownership, isLive)
  trackTimerPromises(ownership, isLive)
  trackListeners(ownership, isLive)
  process.getBuiltinModule('node:module').syncBuiltinESMExports()
}
