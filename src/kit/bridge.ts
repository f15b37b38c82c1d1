// The kit's only way to the runtime. It is looked up at each use, so importing the kit needs no runtime.
import type { Bridge } from '../runtime/ports.ts'

export function findBridge(): Bridge | undefined {
  return (globalThis as Record<symbol, Bridge | undefined>)[Symbol.for('molt.bridge')]
}

export function needBridge(feature: string, otherwise = ''): Bridge {
  const bridge = findBridge()
  if (bridge) return bridge
  throw new Error(`${feature} needs molt: run this code with "molt run FILE" or in createSession()${otherwise}.`)
}

export interface Switch {
  on(): void
  off(): void
}

/**
 * Switches something on for as long as the running top-level statement lasts; the caller has already switched it on
 * once. The result switches it off for good, so that no rollback brings it back.
 */
export function tieToStatement(kind: string, thing: Switch): () => void {
  let state: 'on' | 'suspended' | 'ended' = 'on'
  function leave(next: 'suspended' | 'ended'): void {
    if (state === 'on') thing.off()
    if (state !== 'ended') state = next
  }
  findBridge()?.own({
    kind,
    isActive: () => state !== 'ended',
    suspend: () => leave('suspended'),
    resume() {
      if (state !== 'suspended') return
      state = 'on'
      thing.on()
    },
    end: () => leave('ended'),
  })
  return () => leave('ended')
}
