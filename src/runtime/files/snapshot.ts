import { closeSync, fstatSync, openSync, readFileSync, readSync, type Stats } from 'node:fs'
import { Fault } from '../fault.ts'
import { wallClock } from './background.ts'
import { statOf } from './paths.ts'

const MEGABYTE = 1024 * 1024
const MAX_MEGABYTES = 32
/** Some file systems round times to two seconds, so a second write within that may leave them as they were. */
const CLOCK_STEP_MS = 2000

const REMEDIES: Record<string, string> = {
  ENOENT: 'it does not exist. Restore it, or remove what imports it',
  EISDIR: 'it is a folder. Name a file inside it',
  EACCES: 'permission is denied. Make it readable',
}

/** A file at one moment: its bytes, or why there are none. */
export interface Snapshot {
  content: Buffer | Fault
  /** Equal stamps mean equal content. Absent when the file's times cannot vouch for it. */
  stamp?: string
}

export function takeSnapshot(path: string): Snapshot {
  let descriptor: number | undefined
  try {
    descriptor = openSync(path, 'r')
    const stats = fstatSync(descriptor)
    const content = stats.size > MAX_MEGABYTES * MEGABYTE ? tooLarge(path, stats.size) : readAll(descriptor, stats)
    return { content, stamp: Math.abs(wallClock() - stats.ctimeMs) > CLOCK_STEP_MS ? stampOf(stats) : undefined }
  } catch (error) {
    return { content: unreadable(path, error) }
  } finally {
    if (descriptor !== undefined) closeSync(descriptor)
  }
}

/** A check that reads no content. False proves nothing. */
export function isUntouched(path: string, { stamp }: Snapshot): boolean {
  const stats = stamp === undefined ? undefined : statOf(path)
  return stats !== undefined && stampOf(stats) === stamp
}

export function haveSameContent({ content: left }: Snapshot, { content: right }: Snapshot): boolean {
  if (left instanceof Fault) return right instanceof Fault && left.message === right.message
  return !(right instanceof Fault) && left.equals(right)
}

export function unreadable(path: string, error: unknown): Fault {
  const { code = '', message } = error as NodeJS.ErrnoException
  return new Fault({ name: 'Error', code, file: path, message: `Cannot read ${path}: ${REMEDIES[code] ?? message}.` })
}

function readAll(descriptor: number, stats: Stats): Buffer {
  if (!stats.isFile()) return readFileSync(descriptor)
  // Not from the shared pool, of which a long-lived slice would keep the whole.
  const bytes = Buffer.allocUnsafeSlow(stats.size)
  for (let filled = 0; filled < bytes.length;) {
    const count = readSync(descriptor, bytes, filled, bytes.length - filled, filled)
    if (count === 0) return bytes.subarray(0, filled)
    filled += count
  }
  return bytes
}

/** The time of the last status change moves even when a tool restores the modification time. */
function stampOf(stats: Stats): string {
  return `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`
}

function tooLarge(path: string, size: number): Fault {
  return new Fault({
    name: 'RangeError',
    code: 'ERR_FS_FILE_TOO_LARGE',
    file: path,
    message:
      `${path} is too large to load: ${Math.ceil(size / MEGABYTE)} MB, and the limit is ${MAX_MEGABYTES} MB. ` +
      'Split it, or read it as data with node:fs.',
  })
}
