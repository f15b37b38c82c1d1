// The cache's folder: one pack for each project, readable by its owner alone.
import * as fs from 'node:fs'
import { homedir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { crc32 } from 'node:zlib'
import { statOf } from '../paths.ts'

const MAX_FOLDER_BYTES = 512 * 1024 * 1024
const MAX_PACKS = 200
/** Packs, and drafts of them that a killed process left. Nothing else in the folder is ever removed. */
const OWN_FILE = /^molt-[\da-f]{8}\.pack(\.\d+)?$/
const WRITABLE_BY_OTHERS = 0o022

/** Where a project's pack is, or `undefined` when the cache is off. Projects whose names collide share one. */
export function packPathFor(cwd: string): string | undefined {
  const folder = process.env.MOLT_CACHE ?? defaultFolder()
  return folder ? resolve(folder, `molt-${crc32(cwd).toString(16).padStart(8, '0')}.pack`) : undefined
}

function defaultFolder(): string | undefined {
  const base = process.env.XDG_CACHE_HOME || (process.platform === 'win32' && process.env.LOCALAPPDATA)
  if (base) return join(base, 'molt')
  try {
    return join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache', 'molt')
  } catch {
    return undefined // An account without a home.
  }
}

/** The cache holds code that will run, so a file that somebody else could have written counts as absent. */
export function withPrivateFile<T>(path: string, flags: number, use: (descriptor: number, size: number) => T): T {
  const descriptor = fs.openSync(path, flags | fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK)
  try {
    const stats = fs.fstatSync(descriptor)
    const isPrivate = !process.getuid || (stats.uid === process.getuid() && (stats.mode & WRITABLE_BY_OTHERS) === 0)
    if (!stats.isFile() || !isPrivate) throw new Error(`${path} is not a private file`)
    return use(descriptor, stats.size)
  } finally {
    fs.closeSync(descriptor)
  }
}

/** Readers see the old pack or the new one, never a part. */
export function replacePack(path: string, bytes: Buffer): void {
  const draft = `${path}.${process.pid}`
  fs.mkdirSync(dirname(path), { recursive: true, mode: 0o700 })
  try {
    fs.writeFileSync(draft, bytes, { mode: 0o600, flag: 'wx' })
    fs.renameSync(draft, path)
  } finally {
    fs.rmSync(draft, { force: true })
  }
  removeOldest(dirname(path))
}

function removeOldest(folder: string): void {
  const packs = fs
    .readdirSync(folder)
    .filter((name) => OWN_FILE.test(name))
    .map((name) => {
      const path = join(folder, name)
      const { size = 0, atimeMs = 0, mtimeMs = 0 } = statOf(path) ?? {}
      return { path, size, usedAt: Math.max(atimeMs, mtimeMs) }
    })
    .sort((left, right) => right.usedAt - left.usedAt)
  let total = 0
  for (const [index, { path, size }] of packs.entries()) {
    total += size
    if (index >= MAX_PACKS || total > MAX_FOLDER_BYTES) fs.rmSync(path, { force: true })
  }
}
