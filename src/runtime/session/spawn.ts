import { type ChildProcess, spawn } from 'node:child_process'
import { createRequire } from 'node:module'
import type { ChildOptions } from './messages.ts'
import { HAS_PROCESS_GROUPS } from './process-group.ts'

/** isolated-vm needs the first. Without the second, Node aborts when a loop in a timer is terminated. */
const SANDBOX_FLAGS = ['--no-node-snapshot']
const NODE_REALM_FLAGS = ['--no-force-async-hooks-checks']

/** Starts a session's process, in a group of its own: a terminal's Ctrl-C misses it, and one signal ends all of it. */
export function spawnChild(options: ChildOptions, execArgv: string[]): ChildProcess {
  const entry = createRequire(import.meta.url).resolve('#child')
  const flags = [...execArgv, ...(options.sandbox ? SANDBOX_FLAGS : NODE_REALM_FLAGS)]
  const streams = options.program ? (['inherit', 'inherit', 'inherit'] as const) : (['ignore', 'pipe', 'pipe'] as const)
  return spawn(process.execPath, [...flags, entry, JSON.stringify({ options, execArgv })], {
    cwd: options.cwd,
    stdio: [...streams, 'pipe', 'pipe', 'pipe'],
    detached: HAS_PROCESS_GROUPS,
  })
}
