import type { Callable } from '../../ports.ts'
import type { Site } from '../../shapes.ts'
import { WeakList } from '../weak-list.ts'
import type { Occurrence } from './chunk.ts'
import type { ClassRecord } from './class-record.ts'
import type { Unit } from './unit.ts'
import type { Version } from './version.ts'

export type Interceptor = (real: Callable) => Callable

/** A function or class through all its edits. */
export class Identity {
  /** Where it is now. */
  version: Version
  id: number
  hasRun = false
  /** How many of its calls have entered a `Loop` and not left it. Some may have been abandoned. */
  openLoops = 0
  /** Its removed methods or inner functions, by key. */
  retired: Map<string, Identity> | undefined
  /** The mocks and traces around its calls, innermost first. */
  interceptors: readonly Interceptor[] | undefined
  #ranIn: Set<Unit> | undefined
  #occurrences: WeakList<Occurrence> | undefined

  constructor(version: Version, id: number) {
    this.version = version
    this.id = id
  }

  /** The units whose running called it. */
  get ranIn(): Set<Unit> {
    return (this.#ranIn ??= new Set())
  }

  /** Its compiled forms that may still run. */
  get occurrences(): WeakList<Occurrence> {
    return (this.#occurrences ??= new WeakList())
  }

  get shape(): Site {
    return this.version.index.sites.get(this.id)!.shape
  }

  get parent(): Identity | undefined {
    const { parent } = this.version.index.sites.get(this.id)!
    return parent && this.version.identityOf(parent.id)
  }

  /** The unit in whose text it stands. */
  get unit(): Unit {
    return this.version.unitOf(this.version.index.sites.get(this.id)!.unit.id)
  }

  /** For a class: every evaluation of it that is still alive. */
  get records(): ClassRecord[] {
    return this.occurrences.items().flatMap(({ chunk, index }) => chunk.recordsOf(index))
  }
}
