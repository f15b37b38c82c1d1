// A writer that is silent may be between two files, or waiting for a processor. If nothing else runs, it has finished.
import { readFileSync } from 'node:fs'
import { cpus } from 'node:os'

const BETWEEN_FILES_MS = 3
/** How long a thread may wait for each thread that is ahead of it on a processor. */
const TURN_MS = 8
const LONGEST_MS = 40

let processors: number | undefined

/** How long the disk must be quiet before a writer is taken to have finished, given what the machine is doing now. */
export function quietNeeded(): number {
  const others = otherRunnableThreads()
  if (others === undefined) return BETWEEN_FILES_MS
  if (others === 0) return 0
  processors ??= cpus().length || 1
  return Math.min(LONGEST_MS, BETWEEN_FILES_MS + TURN_MS * Math.floor(others / processors))
}

/** Only Linux tells, in a line such as `0.20 0.18 0.12 3/80 11206`, where three threads can run. */
function otherRunnableThreads(): number | undefined {
  try {
    const runnable = Number.parseInt(readFileSync('/proc/loadavg', 'utf8').split(' ')[3] ?? '')
    return runnable > 0 ? runnable - 1 : undefined
  } catch {
    return undefined
  }
}
