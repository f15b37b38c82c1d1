import type { Kernel } from '../../../ports.ts'
import { createLiveTest } from '../../live-code.ts'
import { trackListeners } from './listeners.ts'
import type { Ownership } from './ownership.ts'
import { trackPipes } from './pipes.ts'
import { watchForFastify } from './servers/fastify.ts'
import { trackServers } from './servers/index.ts'
import { trackTicks } from './ticks.ts'
import { trackTimerPromises } from './timer-promises.ts'
import { trackTimers } from './timers.ts'

/** Patches Node so that what a statement starts is handed to its owner. The patches last as long as the process. */
export function trackEffects(ownership: Ownership, kernel: Kernel): { afterStatements(): void } {
  const isLive = createLiveTest(kernel)
  const afterStatements = trackServers(ownership)
  watchForFastify(kernel)
  trackTicks(ownership)
  trackTimers(ownership, isLive)
  trackTimerPromises(ownership, isLive)
  trackListeners(ownership, isLive)
  trackPipes(ownership, isLive)
  process.getBuiltinModule('node:module').syncBuiltinESMExports()
  return { afterStatements }
}
