// The ways in which editors and tools write a file.
import { execFile } from 'node:child_process'
import * as fs from 'node:fs'
import { setTimeout as pause } from 'node:timers/promises'
import { promisify } from 'node:util'

/** How long a slow writer stalls. These pauses are the input, not a wait for the result. */
export const STALL_MS = 20

export const editors: Record<string, (path: string, text: string) => unknown> = {
  'in place': fs.writeFileSync,
  'by vim, which moves the old file away first': async (path, text) => {
    fs.renameSync(path, `${path}~`)
    await pause(STALL_MS)
    fs.writeFileSync(path, text)
    fs.rmSync(`${path}~`)
  },
  'by JetBrains, through two renames': async (path, text) => {
    fs.writeFileSync(`${path}___jb_tmp___`, text)
    fs.renameSync(path, `${path}___jb_old___`)
    await pause(STALL_MS)
    fs.renameSync(`${path}___jb_tmp___`, path)
    fs.rmSync(`${path}___jb_old___`)
  },
  'by renaming a draft over it': (path, text) => {
    fs.writeFileSync(`${path}.tmp`, text)
    fs.renameSync(`${path}.tmp`, path)
  },
  'after being empty for a moment': async (path, text) => {
    fs.truncateSync(path)
    await pause(STALL_MS)
    fs.writeFileSync(path, text)
  },
  'in two parts, of which the first is valid': async (path, text) => {
    const cut = text.indexOf('\n') + 1
    fs.writeFileSync(path, text.slice(0, cut))
    await pause(STALL_MS)
    fs.appendFileSync(path, text.slice(cut))
  },
  'twice at once': (path, text) => {
    fs.writeFileSync(path, `${text}// A draft.\n`)
    fs.writeFileSync(path, text)
  },
  'with its size and time unchanged': (path, text) => {
    fs.writeFileSync(path, text)
    fs.utimesSync(path, 1e9, 1e9)
  },
}

export async function git(cwd: string, ...args: string[]) {
  // A git hook that runs these tests points GIT_DIR at the real repository.
  const env = { PATH: process.env.PATH }
  await promisify(execFile)('git', ['-c', 'user.name=t', '-c', 'user.email=t', ...args], { cwd, env })
}
