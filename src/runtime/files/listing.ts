import { readdirSync } from 'node:fs'
import { basename, join } from 'node:path'
import { Fault } from '../fault.ts'
import { isFile, isScript } from './paths.ts'
import { unreadable } from './snapshot.ts'

/** Hidden files include editors' locks and drafts, and declarations hold no code. */
export function isListable(path: string): boolean {
  const name = basename(path)
  return isScript(name) && !name.startsWith('.') && !/\.d\.[cm]?ts$/.test(name)
}

/** The scripts directly in `folder`, links to scripts included. */
export function scriptsIn(folder: string): string[] {
  try {
    return readdirSync(folder)
      .map((name) => join(folder, name))
      .filter((path) => isListable(path) && isFile(path))
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException
    if (code !== 'ENOENT' && code !== 'ENOTDIR') throw unreadable(folder, error)
    const message = `Cannot list ${folder}: there is no such folder. Create it, or correct the path.`
    throw new Fault({ name: 'Error', code, file: folder, message })
  }
}
