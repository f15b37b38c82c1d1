// `source.pipe(destination)` is a set of listeners that Node adds on the program's behalf.
import type { Readable, Writable } from 'node:stream'
import type { Effect } from '../../../ports.ts'
import type { LiveTest } from '../../live-code.ts'
import { type Method, patch } from '../patch.ts'
import type { Ownership } from './ownership.ts'

type Source = Readable & { _readableState?: { pipes: Writable[] } }
type Options = Parameters<Readable['pipe']>[1]

/** Holds its streams weakly, as a listener's effect does. */
class Pipe implements Effect {
  readonly kind = 'listener'
  readonly #source: WeakRef<Source>
  readonly #destination: WeakRef<Writable>
  readonly #join: (source: Source, destination: Writable) => void
  #aside: [Source, Writable] | undefined
  #ended = false

  constructor(source: Source, destination: Writable, join: (source: Source, destination: Writable) => void) {
    this.#source = new WeakRef(source)
    this.#destination = new WeakRef(destination)
    this.#join = join
  }

  isActive(): boolean {
    return this.#aside !== undefined || this.#joined() !== undefined
  }

  suspend(): void {
    if (this.#aside) return
    this.#aside = this.#joined()
    this.#aside?.[0].unpipe(this.#aside[1])
  }

  resume(): void {
    if (this.#aside) this.#join(...this.#aside)
    this.#aside = undefined
  }

  end(): void {
    this.suspend()
    this.#aside = undefined
    this.#ended = true
  }

  #joined(): [Source, Writable] | undefined {
    const [source, destination] = [this.#source.deref(), this.#destination.deref()]
    const isJoined = !this.#ended && destination && source?._readableState?.pipes.includes(destination)
    return isJoined ? [source!, destination] : undefined
  }
}

export function trackPipes(ownership: Ownership, isLive: LiveTest): void {
  patch(
    process.getBuiltinModule('node:stream').Readable.prototype,
    'pipe',
    (pipe) =>
      function entry(this: Source, destination: Writable, options: Options): unknown {
        const result: unknown = pipe.call(this, destination, options)
        const owner = ownership.context && ownership.current()
        if (owner && isLive(undefined, entry)) owner.adopt(new Pipe(this, destination, joinWith(pipe, options)))
        return result
      },
  )
}

function joinWith(pipe: Method, options: Options): (source: Source, destination: Writable) => void {
  return (source, destination) => void pipe.call(source, destination, options)
}
