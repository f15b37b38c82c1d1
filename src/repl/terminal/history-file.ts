// History on disk: JSON Lines, oldest first, each line an object whose `code` is one input.
//
// Shells only ever append, one entry in one write, so several can share the file. A full file is renamed, never
// rewritten: an append that races with the rename lands in the older file, which is read too.
import * as fs from 'node:fs'
import { homedir } from 'node:os'
import { dirname, join, resolve } from 'node:path'

export const MAX_FILE_BYTES = 512 * 1024
/** One huge paste must not push out everything else. */
const MAX_ENTRY_BYTES = MAX_FILE_BYTES / 4
const STALE_LOCK_MS = 10_000
const NEWLINE = 0x0a

export function historyPath(env: NodeJS.ProcessEnv): string | undefined {
  const path = env.MOLT_HISTORY ?? join(homedir(), '.molt_history')
  return path === '' ? undefined : resolve(path)
}

const statOf = (path: string): fs.Stats | undefined => fs.statSync(path, { throwIfNoEntry: false })

/** The file may be missing, also for the moment in which another shell renames it. */
function followLinks(path: string): string {
  try {
    return fs.realpathSync(path)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return path
    throw error
  }
}

function codeOf(line: string): string[] {
  try {
    const { code } = JSON.parse(line.trim()) as { code?: unknown }
    return typeof code === 'string' ? [code] : []
  } catch {
    return []
  }
}

/** Lines that hold no entry are passed over. */
export function readHistory(path: string): string[] {
  const file = followLinks(path)
  return [`${file}.1`, file]
    .filter((each) => statOf(each)?.isFile())
    .flatMap((each) => fs.readFileSync(each, 'utf8').split('\n').filter(Boolean).flatMap(codeOf))
}

export function appendHistory(path: string, code: string): void {
  const line = `${JSON.stringify({ code })}\n`
  if (Buffer.byteLength(line) > MAX_ENTRY_BYTES) return
  fs.mkdirSync(dirname(path), { recursive: true, mode: 0o700 })
  const descriptor = fs.openSync(path, 'a+', 0o600)
  try {
    const stats = fs.fstatSync(descriptor)
    if (!stats.isFile()) return
    if (stats.mode & 0o077) fs.fchmodSync(descriptor, 0o600)
    // A crash may have cut the last line short.
    const last = Buffer.of(NEWLINE)
    if (stats.size > 0) fs.readSync(descriptor, last, 0, 1, stats.size - 1)
    fs.writeSync(descriptor, last[0] === NEWLINE ? line : `\n${line}`)
  } finally {
    fs.closeSync(descriptor)
  }
  rotate(followLinks(path))
}

/** The lock keeps a second shell from renaming the new, nearly empty file over the full one. */
function rotate(file: string): void {
  const isFull = (): boolean => (statOf(file)?.size ?? 0) > MAX_FILE_BYTES
  if (!isFull()) return
  const lock = `${file}.lock`
  if (Date.now() - (statOf(lock)?.mtimeMs ?? Infinity) > STALE_LOCK_MS) fs.rmSync(lock, { force: true })
  try {
    fs.writeFileSync(lock, '', { flag: 'wx' })
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return
    throw error
  }
  try {
    if (isFull()) fs.renameSync(file, `${file}.1`)
  } finally {
    fs.rmSync(lock, { force: true })
  }
}

export interface History {
  entries: readonly string[]
  add(code: string): void
}

/** After a fault, which is reported once, history lasts only as long as the prompt. */
export function openHistory(path: string | undefined, warn: (text: string) => void): History {
  function attempt<T>(use: (path: string) => T): T | undefined {
    try {
      return path === undefined ? undefined : use(path)
    } catch (error) {
      warn(`History is not being saved (${(error as Error).message}). Set MOLT_HISTORY to a file that you can write.`)
      path = undefined
      return undefined
    }
  }
  return { entries: attempt(readHistory) ?? [], add: (code) => attempt((file) => appendHistory(file, code)) }
}
