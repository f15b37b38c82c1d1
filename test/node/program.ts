// Programs in a temporary project that can import this repository's packages.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { symlinkSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'
import { createProject, type FileMap, type Project } from '../support/project.ts'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))

export function linkPackages(project: Project) {
  symlinkSync(`${ROOT}node_modules`, project.path('node_modules'), 'junction')
}

/** Runs `molt ARGS…` until the test ends. */
export function startProgram(files: FileMap, args: string[], env: Record<string, string> = {}) {
  const project = createProject(files)
  linkPackages(project)
  const child = spawn(process.execPath, [`${ROOT}bin/molt.js`, ...args], {
    cwd: project.folder,
    env: { ...process.env, NO_COLOR: '1', ...env },
  })
  const closed = once(child, 'close')
  let unread = ''
  let check = () => {}
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => ((unread += text), check()))
  onTestFinished(async () => {
    child.kill()
    await closed
  })

  /** Reads the output up to a match. */
  function prints(pattern: RegExp) {
    return new Promise<RegExpExecArray>((resolve, reject) => {
      void closed.then(() => reject(new Error(`The program ended without printing ${pattern}:\n${unread}`)))
      check = () => {
        const match = pattern.exec(unread)
        if (!match) return
        unread = unread.slice(match.index + match[0].length)
        check = () => {}
        resolve(match)
      }
      check()
    })
  }

  return {
    project,
    prints,
    /** Saves an edit, and gives the first line of the reload's report. */
    async edit(file: string, from: string, to: string) {
      project.write({ [file]: project.edited(file, from, to) })
      return (await prints(/[↻✗].*\n/))[0]
    },
  }
}
