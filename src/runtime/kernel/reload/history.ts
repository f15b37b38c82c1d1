import type { Module } from '../modules/module.ts'
import type { Replaced } from './reload.ts'

const MAX_ENTRIES = 20

/** All that it takes to reverse one reload. */
export interface Reversal {
  texts: Map<Module, string>
  replaced: Replaced
}

export class History {
  readonly past: Reversal[] = []
  readonly future: Reversal[] = []

  record(reversal: Reversal): void {
    if (reversal.texts.size === 0 && reversal.replaced.units.size === 0) return
    if (this.past.push(reversal) > MAX_ENTRIES) this.past.shift()
    this.future.length = 0
  }
}
