// Upgrades a package's sources under a running session.
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { FileMap } from '../support/project.ts'
import { startSession } from '../support/session.ts'

const PACKAGES = fileURLToPath(new URL('../../node_modules', import.meta.url))

/** The source files of an installed package that lie under `src/<one of paths>`. */
export function sourcesOf(name: string, paths = ['']): FileMap {
  const root = join(PACKAGES, name, 'src')
  const files = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter(
    (file) => paths.some((path) => file.startsWith(path)) && statSync(join(root, file)).isFile(),
  )
  return Object.fromEntries(files.map((file) => [`src/${file}`, readFileSync(join(root, file), 'utf8')]))
}

/** Builds state on the old sources and then saves the new ones, and does the same on the new ones from the start. */
export async function upgrade(before: FileMap, after: FileMap, setUp: string) {
  const [live, cold] = await Promise.all([startSession(before), startSession(after)])
  await Promise.all([live.evaluate(setUp), cold.evaluate(setUp)])
  const deleted = Object.keys(before).filter((file) => !(file in after))
  const report = await live.save({ ...after, ...Object.fromEntries(deleted.map((file) => [file, null])) })
  return { live, cold, report }
}
