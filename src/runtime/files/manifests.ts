import { basename, dirname, join } from 'node:path'
import { Fault } from '../fault.ts'
import { decodeText } from './decode.ts'
import { isFile, upwards } from './paths.ts'
import { takeSnapshot } from './snapshot.ts'

/** The fields of a package.json that matter here. Any of them may hold anything. */
export interface Manifest {
  name?: unknown
  type?: unknown
  main?: unknown
  exports?: unknown
  imports?: unknown
}

/** The package.json that governs the files of a folder. As in Node, the search stops at `node_modules`. */
export function nearestManifest(folder: string): string | undefined {
  for (const ancestor of upwards(folder)) {
    if (basename(ancestor) === 'node_modules') break
    const path = join(ancestor, 'package.json')
    if (isFile(path)) return path
  }
  return undefined
}

export function readManifest(path: string): Manifest {
  const { content } = takeSnapshot(path)
  if (content instanceof Fault) throw content
  const text = decodeText(content, path)
  try {
    return (JSON.parse(text) as Manifest | null) ?? {}
  } catch (error) {
    const message = `Invalid package config ${path}: ${(error as Error).message}. Correct its JSON.`
    throw new Fault({ name: 'Error', code: 'ERR_INVALID_PACKAGE_CONFIG', file: path, message })
  }
}

export type PackageType = 'module' | 'commonjs' | undefined

/** Returns a lookup of the package type of a file, which remembers each folder. */
export function createPackageTypes(): (path: string) => PackageType {
  const byFolder = new Map<string, PackageType>()
  return (path) => {
    const folder = dirname(path)
    if (!byFolder.has(folder)) {
      const manifest = nearestManifest(folder)
      const type = manifest && readManifest(manifest).type
      byFolder.set(folder, type === 'module' || type === 'commonjs' ? type : undefined)
    }
    return byFolder.get(folder)
  }
}
