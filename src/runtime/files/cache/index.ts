import { constants, readFileSync, writeFileSync } from 'node:fs'
import type { Cache } from '../../ports.ts'
import { after, detach } from '../background.ts'
import { packPathFor, replacePack, withPrivateFile } from './folder.ts'
import { encodePack, encodeRecord, Pack } from './pack.ts'

const MEGABYTE = 1024 * 1024
/** The most that a rewritten pack keeps. Appending lets it grow to twice its size, plus the slack. */
const MAX_KEPT_BYTES = 96 * MEGABYTE
const SLACK_BYTES = 4 * MEGABYTE
const WRITE_DELAY_MS = 500
const LONE_SURROGATE = /\p{Surrogate}/u

export interface ClosableCache extends Cache {
  /** Writes what is still unwritten. */
  close(): void
}

/** What earlier runs in `cwd` compiled. Any failure of the disk only makes it forget. */
export function createCache(cwd: string): ClosableCache {
  const path = packPathFor(cwd)
  return path
    ? new DiskCache(path)
    : { get: () => undefined, set() {}, getBytes: () => undefined, setBytes() {}, close() {} }
}

class DiskCache implements ClosableCache {
  readonly #path: string
  readonly #unwritten = new Map<string, string | (() => Uint8Array)>()
  readonly #used = new Set<string>()
  /** The pack as it was at first use. What this process adds is not kept in memory. */
  #pack: Pack | undefined
  /** The size up to which the file takes more records; zero if it must be written whole. */
  #capacity = 0

  constructor(path: string) {
    this.#path = path
    process.on('exit', this.#write)
  }

  get(key: string): string | undefined {
    const unwritten = this.#unwritten.get(key)
    return typeof unwritten === 'string' ? unwritten : this.getBytes(key)?.toString()
  }

  set(key: string, value: string): void {
    // UTF-8 cannot hold half of a surrogate pair, and an altered entry would be wrong code.
    if (!LONE_SURROGATE.test(value)) this.#add(key, value)
  }

  getBytes(key: string): Buffer | undefined {
    const stored = this.#open().value(key)
    if (stored !== undefined) this.#used.add(key)
    return stored
  }

  setBytes(key: string, make: () => Uint8Array): void {
    this.#add(key, make)
  }

  #add(key: string, value: string | (() => Uint8Array)): void {
    if (this.#unwritten.size === 0) detach(() => after(WRITE_DELAY_MS, this.#write))
    this.#unwritten.set(key, value)
  }

  close(): void {
    process.off('exit', this.#write)
    this.#write()
  }

  #open(): Pack {
    if (!this.#pack) {
      this.#pack = this.#read()
      this.#capacity = this.#pack.isWhole ? capacityFor(this.#pack.baseSize) : 0
    }
    return this.#pack
  }

  #read(): Pack {
    try {
      return withPrivateFile(this.#path, constants.O_RDONLY, (descriptor, size) => {
        return new Pack(size > capacityFor(MAX_KEPT_BYTES) ? Buffer.alloc(0) : readFileSync(descriptor))
      })
    } catch {
      return new Pack(Buffer.alloc(0))
    }
  }

  readonly #write = (): void => {
    if (this.#unwritten.size === 0) return
    try {
      const records = new Map<string, Buffer>()
      this.#unwritten.forEach((value, key) =>
        records.set(key, encodeRecord(key, typeof value === 'string' ? Buffer.from(value) : value())),
      )
      this.#open()
      if (!this.#append([...records.values()])) this.#rewrite(records)
    } catch {
      // A full or read-only disk costs the next start some time, and nothing else.
    }
    this.#unwritten.clear()
  }

  /** One write in append mode, so that the records of two processes do not mix. */
  #append(records: Buffer[]): boolean {
    try {
      return withPrivateFile(this.#path, constants.O_WRONLY | constants.O_APPEND, (descriptor, size) => {
        if (size + sizeOf(records) > this.#capacity) return false
        writeFileSync(descriptor, Buffer.concat(records))
        return true
      })
    } catch {
      return false
    }
  }

  /** Keeps what this run needs, then the newest of the rest, so that a small run does not evict a large project. */
  #rewrite(added: Map<string, Buffer>): void {
    const pack = this.#read()
    const recordsOf = (keys: Iterable<string>): Buffer[] =>
      [...keys].flatMap((key) => (added.has(key) ? [] : (pack.record(key) ?? [])))
    const needed = [...added.values(), ...recordsOf(this.#used)]
    const others = recordsOf(pack.keys().filter((key) => !this.#used.has(key))).reverse()
    let room = Math.min(MAX_KEPT_BYTES, Math.max(sizeOf(needed), pack.baseSize, SLACK_BYTES))
    const kept = [...needed, ...others].filter((record) => record.length <= room && (room -= record.length) >= 0)
    replacePack(this.#path, encodePack(kept.reverse()))
    this.#capacity = capacityFor(sizeOf(kept))
  }
}

function capacityFor(baseSize: number): number {
  return 2 * Math.min(baseSize, MAX_KEPT_BYTES) + SLACK_BYTES
}

function sizeOf(records: Buffer[]): number {
  return records.reduce((total, record) => total + record.length, 0)
}
