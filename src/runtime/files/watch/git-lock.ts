import { readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { wallClock } from '../background.ts'
import { statOf, upwards } from '../paths.ts'

/** An older lock belongs to a commit that waits for its message, or to a git that crashed. */
const FRESH_LOCK_MS = 10_000

/** Returns a check for whether git is rewriting the work tree around `cwd`, during which it locks its index. */
export function createGitCheck(cwd: string): () => boolean {
  const repository = findRepository(cwd)
  return () => {
    const lock = repository === undefined ? undefined : statOf(join(repository, 'index.lock'))
    return lock !== undefined && wallClock() - lock.mtimeMs < FRESH_LOCK_MS
  }
}

function findRepository(cwd: string): string | undefined {
  for (const folder of upwards(cwd)) {
    const path = join(folder, '.git')
    const stats = statOf(path)
    if (!stats) continue
    try {
      // In a linked work tree or a submodule, `.git` is a file that names the real folder.
      return stats.isFile() ? resolve(folder, readFileSync(path, 'utf8').replace('gitdir:', '').trim()) : path
    } catch {
      return undefined
    }
  }
  return undefined
}
