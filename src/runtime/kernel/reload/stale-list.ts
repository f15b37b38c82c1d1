import type { Stale } from '../../reports.ts'
import type { Module } from '../modules/module.ts'

export interface StaleEntry {
  module: Module
  /** Worked out when asked, since lines move. */
  describe(): Omit<Stale, 'file'>
  /** False once the old closures or instances are gone. */
  isAlive?(): boolean
  /** For each thing that changed, what it was when this was built. If they all change back, it is fresh again. */
  originals?: ReadonlyMap<unknown, unknown>
}

/** Everything that still reflects old code, by the unit, function or class that it is about. */
export class StaleList {
  entries = new Map<object, StaleEntry>()

  list(only?: ReadonlySet<object>): Stale[] {
    const stale = new Map<string, Stale>()
    for (const [subject, entry] of this.entries) {
      if (only && !only.has(subject)) continue
      const { module } = entry
      const isLoaded = module.isPrompt || module.runtime.loader.modules.get(module.path) === module
      if (!isLoaded || entry.isAlive?.() === false) this.entries.delete(subject)
      else {
        const shown = { file: module.runtime.shown(module.path), ...entry.describe() }
        stale.set(JSON.stringify(shown), shown)
      }
    }
    return [...stale.values()]
  }
}
