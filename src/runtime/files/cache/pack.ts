// A pack is a header followed by records, which processes append. Every record vouches for itself with a checksum.
//   header: magic, size of the records when the pack was last written whole
//   record: checksum of the rest, key length, value length, key, value
import { crc32 } from 'node:zlib'

const MAGIC = 0x314c_544d
const HEADER_BYTES = 8
const RECORD_HEADER_BYTES = 12

export class Pack {
  /** The size of the records when the pack was last written whole. */
  readonly baseSize: number
  /** False if records that were appended to it could not be found again. */
  readonly isWhole: boolean
  readonly #bytes: Buffer
  readonly #offsets = new Map<string, number>()

  /** Takes any bytes, and keeps the records that can be made out. */
  constructor(bytes: Buffer) {
    this.#bytes = bytes
    const isPack = bytes.length >= HEADER_BYTES && bytes.readUInt32LE(0) === MAGIC
    this.baseSize = isPack ? Math.min(bytes.readUInt32LE(4), bytes.length) : 0
    let offset = HEADER_BYTES
    while (isPack && offset + RECORD_HEADER_BYTES <= bytes.length) {
      const end = this.#endOf(offset)
      if (end > bytes.length || bytes.readUInt32LE(offset + 4) === 0) break
      this.#offsets.set(bytes.toString('utf8', offset + RECORD_HEADER_BYTES, this.#valueAt(offset)), offset)
      offset = end
    }
    this.isWhole = isPack && offset === bytes.length
  }

  /** Oldest first. */
  keys(): string[] {
    return [...this.#offsets.keys()]
  }

  record(key: string): Buffer | undefined {
    const offset = this.#offsets.get(key)
    if (offset === undefined) return undefined
    const record = this.#bytes.subarray(offset, this.#endOf(offset))
    return record.readUInt32LE(0) === crc32(record.subarray(4)) ? record : undefined
  }

  value(key: string): Buffer | undefined {
    const record = this.record(key)
    return record?.subarray(RECORD_HEADER_BYTES + record.readUInt32LE(4))
  }

  #valueAt(offset: number): number {
    return offset + RECORD_HEADER_BYTES + this.#bytes.readUInt32LE(offset + 4)
  }

  #endOf(offset: number): number {
    return this.#valueAt(offset) + this.#bytes.readUInt32LE(offset + 8)
  }
}

export function encodeRecord(key: string, value: Uint8Array): Buffer {
  const keyBytes = Buffer.byteLength(key)
  const valueBytes = value.length
  const record = Buffer.allocUnsafe(RECORD_HEADER_BYTES + keyBytes + valueBytes)
  record.writeUInt32LE(keyBytes, 4)
  record.writeUInt32LE(valueBytes, 8)
  record.write(key, RECORD_HEADER_BYTES)
  record.set(value, RECORD_HEADER_BYTES + keyBytes)
  record.writeUInt32LE(crc32(record.subarray(4)), 0)
  return record
}

export function encodePack(records: Buffer[]): Buffer {
  const pack = Buffer.concat([Buffer.alloc(HEADER_BYTES), ...records])
  pack.writeUInt32LE(MAGIC, 0)
  pack.writeUInt32LE(pack.length - HEADER_BYTES, 4)
  return pack
}
