import { asSourceUrl } from '../paths.ts'
import { FRAGMENT_MARK, type Chunk, type Occurrence } from './chunk.ts'
import type { ClassRecord } from './class-record.ts'

const nativeToString = Function.prototype.toString
/** Every guard calls `$m$h<key of its chunk>(<index of its site>)`. */
const GUARD_MARK = '$m$h'

/** Finds the chunk behind a function, a class or a stack frame. */
export class ChunkRegistry {
  readonly records = new WeakMap<object, ClassRecord>()
  readonly #byKey = new Map<string, WeakRef<Chunk>>()
  readonly #byPath = new Map<string, Chunk>()
  #serial = 0

  nextKey(): string {
    if (++this.#serial % 256 === 0) for (const [key, chunk] of this.#byKey) if (!chunk.deref()) this.#byKey.delete(key)
    return String(this.#serial)
  }

  add(chunk: Chunk): void {
    this.#byKey.set(chunk.compiled.key, new WeakRef(chunk))
  }

  /** A module's first script is named by its path alone. */
  name(chunk: Chunk, path: string): void {
    this.#byPath.set(path, chunk)
    // The sandbox names its scripts through `sourceURL`.
    this.#byPath.set(asSourceUrl(path), chunk)
  }

  byUrl(url: string): Chunk | undefined {
    const mark = url.lastIndexOf(FRAGMENT_MARK)
    return mark < 0 ? this.#byPath.get(url) : this.#byKey.get(url.slice(mark + FRAGMENT_MARK.length))?.deref()
  }

  /** The site that a function was made from. */
  siteOf(value: unknown): Occurrence | undefined {
    if (typeof value !== 'function' || this.records.has(value)) return undefined
    const text = nativeToString.call(value)
    const start = text.indexOf(GUARD_MARK)
    if (start < 0) return undefined
    const open = text.indexOf('(', start)
    const chunk = this.#byKey.get(text.slice(start + GUARD_MARK.length, open))?.deref()
    const index = Number(text.slice(open + 1, text.indexOf(')', open)))
    return chunk?.compiled.sites[index] && chunk.site(index)
  }
}
