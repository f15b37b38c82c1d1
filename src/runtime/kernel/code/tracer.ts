import type { Realm } from '../../ports.ts'
import type { Chunk } from './chunk.ts'
import type { Identity } from './identity.ts'
import type { Probe } from './probe.ts'
import { Run } from './unit.ts'

/**
 * Records which functions each top-level unit calls. A guard reports once and then falls silent, so it is armed again
 * whenever another unit starts.
 */
export class Tracer {
  readonly live: boolean
  current: Run | undefined
  /** Set while V8 tries code for side effects, which the tracing itself would be. */
  isProbing = false
  /** Told of each function that reports, before the function runs. */
  onEnter: ((identity: Identity) => void) | undefined
  #probe: Probe | undefined
  readonly #realm: Realm
  #silent: WeakRef<Chunk>[] = []

  constructor(realm: Realm, live: boolean) {
    this.#realm = realm
    this.live = live
  }

  /** Returns the run that was current. */
  switchTo(run: Run | undefined): Run | undefined {
    const outer = this.current
    if (!this.live) return outer
    this.current = run
    this.#realm.effects.setCurrent(run)
    if (run) this.#arm()
    return outer
  }

  #arm(): void {
    this.#silent.splice(0).forEach((chunk) => chunk.deref()?.arm())
  }

  /** Set while checked code runs. Any other live code that it reaches, such as a getter, is refused by its guard. */
  get probe(): Probe | undefined {
    return this.#probe
  }

  set probe(next: Probe | undefined) {
    this.#probe = next
    this.#arm()
  }

  within<T>(run: Run | undefined, call: () => T): T {
    const outer = this.switchTo(run)
    try {
      return call()
    } finally {
      this.switchTo(outer)
    }
  }

  /** The run on whose behalf code runs now, also after an `await`. */
  get owner(): Run | undefined {
    const owner = this.current ?? this.#realm.effects.current()
    return owner instanceof Run && owner.unit.run === owner ? owner : undefined
  }

  note(identity: Identity): void {
    identity.hasRun = true
    this.onEnter?.(identity)
    const { owner } = this
    if (!owner || owner.ran.get(identity) === false) return
    owner.ran.set(identity, owner !== this.current)
    identity.ranIn.add(owner.unit)
  }

  fellSilent(chunk: Chunk): void {
    if (this.#silent.push(new WeakRef(chunk)) % 1024 === 0) this.#silent = this.#silent.filter((it) => it.deref())
  }

  /** Whether `call` would return without a side effect. */
  isPure(call: () => unknown): boolean {
    this.isProbing = true
    try {
      return this.#realm.isPure(call)
    } finally {
      this.isProbing = false
    }
  }
}
