// A project in a temporary folder.
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { onTestFinished } from 'vitest'

/** Contents by relative path. `null` deletes. */
export type FileMap = Record<string, string | Uint8Array | null>

export class Project {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), 'molt-')))

  constructor(files: FileMap = {}) {
    this.write(files)
  }

  path(file: string) {
    return join(this.folder, file)
  }

  read(file: string) {
    return readFileSync(this.path(file), 'utf8')
  }

  write(files: FileMap) {
    for (const [file, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(file)), { recursive: true })
      if (content === null) rmSync(this.path(file), { recursive: true })
      else writeFileSync(this.path(file), content)
    }
  }

  /** The file's text with `from`, which must occur exactly once, replaced. */
  edited(file: string, from: string, to: string) {
    const parts = this.read(file).split(from)
    if (parts.length !== 2) throw new Error(`${file} has ${parts.length - 1} of: ${from}`)
    return parts.join(to)
  }

  remove() {
    rmSync(this.folder, { recursive: true, force: true })
  }
}

/** A project that is removed when the running test ends, after the clean-ups that are registered later. */
export function createProject(files: FileMap = {}) {
  const project = new Project(files)
  onTestFinished(() => project.remove())
  return project
}
