import type { Runtime } from '../runtime.ts'
import type { Identity } from './identity.ts'
import { callSites } from './stack-traces.ts'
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

/** Call before the run's first call of a function is traced. What a loop calls, it will call again. */
export function noteIfRepeated({ chunks }: Runtime, run: Run, callee: Identity): void {
  if (run.ran.has(callee)) return
  for (const site of callSites()) {
    const place = chunks
      .byUrl(site.getScriptNameOrSourceURL() ?? '')
      ?.locate(site.getLineNumber()!, site.getColumnNumber()!)
    for (const caller of place?.version.identities.values() ?? []) {
      const isAround = caller.openLoops > 0 && caller.id <= place!.offset && place!.offset < caller.shape.end
      if (isAround && caller !== callee) return void (run.repeated ??= new Map()).set(callee, caller)
    }
  }
}
