import type { Identity } from './identity.ts'
import type { Run } from './unit.ts'
import type { Version } from './version.ts'

/** A call that is inside a loop which awaits and may never end. Only that call's frame holds it. */
export class Loop {
  readonly identity: Identity
  /** The run on whose behalf it was entered. */
  readonly owner: Run | undefined
  isOver = false
  readonly #version: Version
  readonly #id: number

  /** `id` is the place of its function in the text that it was compiled from. */
  constructor(version: Version, id: number, owner: Run | undefined) {
    this.identity = version.identityOf(id)
    this.owner = owner
    this.#version = version
    this.#id = id
    this.#count(1)
  }

  leave(): void {
    this.isOver = true
    this.#count(-1)
  }

  get hasOldBody(): boolean {
    return this.#version.index.sites.get(this.#id)!.shape.hash !== this.identity.shape.hash
  }

  #count(change: number): void {
    this.identity.openLoops += change
    if (this.owner) this.owner.openLoops += change
  }
}
