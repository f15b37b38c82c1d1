// The built `molt` command, run in a temporary project.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'
import type { Project } from './project.ts'

export const MOLT = fileURLToPath(new URL('../../bin/molt.js', import.meta.url))

/** Sessions that listen do so inside the project, apart from the user's own. */
export function environmentOf(project: Project) {
  return { ...process.env, NO_COLOR: '1', MOLT_HISTORY: '', XDG_RUNTIME_DIR: project.folder }
}

/** A process that is killed, if it is still there, when the running test ends. */
export function startMolt(project: Project, args: string[], nodeFlags: string[] = []) {
  const env = environmentOf(project)
  const child = spawn(process.execPath, [...nodeFlags, MOLT, ...args], { cwd: project.folder, env })
  const output = { stdout: '', stderr: '' }
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text))
  }
  child.stdin.on('error', () => {})
  const ended = once(child, 'close').then(([code, signal]) => ({ code, signal, ...output }))
  const exited = once(child, 'exit')
  onTestFinished(async () => {
    child.kill('SIGKILL')
    await exited
  })

  /** Waits until what a stream has printed so far matches. */
  async function until(stream: 'stdout' | 'stderr', pattern: RegExp) {
    while (!pattern.test(output[stream])) {
      const hasEnded = await Promise.race([once(child[stream], 'data').then(() => false), ended])
      if (hasEnded && !pattern.test(output[stream])) throw new Error(`No ${pattern} in ${JSON.stringify(hasEnded)}`)
    }
    return pattern.exec(output[stream])!
  }

  return { child, output, ended, until }
}

/** Runs to its end, with `input` as standard input. */
export function runMolt(project: Project, args: string[], input: string | Uint8Array = '') {
  const { child, ended } = startMolt(project, args)
  child.stdin.end(input)
  return ended
}

/** A process that has ended may stay listed until something reaps it. */
export function isRunning(pid: number) {
  try {
    process.kill(pid, 0)
    return process.platform !== 'linux' || !readFileSync(`/proc/${pid}/stat`, 'utf8').includes(') Z ')
  } catch {
    return false
  }
}
