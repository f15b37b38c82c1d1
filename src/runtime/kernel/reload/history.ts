import type { Module } from '../modules/module.ts'
import type { Replaced } from './reload.ts'

const MAX_ENTRIES = 20

/** All that it takes to reverse one reload. */
export interface Reversal {
  texts: Map<Module, string>
  replaced: Replaced
}

export function isEmpty({ texts, replaced }: Reversal): boolean {
  return texts.size === 0 && replaced.units.size === 0
}

export class History {
  readonly past: Reversal[] = []
  readonly future: Reversal[] = []

  /** One that `isNotable` is kept although there is nothing to reverse, so that an undo does not pass it unawares. */
  record(reversal: Reversal, isNotable: boolean): void {
    if (isEmpty(reversal) && !isNotable) return
    if (this.past.push(reversal) > MAX_ENTRIES) this.past.shift()
    this.future.length = 0
  }
}
