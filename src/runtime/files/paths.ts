import { lstatSync, realpathSync, statSync, type Stats } from 'node:fs'
import { dirname, extname, sep } from 'node:path'

const TYPESCRIPT = new Set(['.ts', '.tsx', '.mts', '.cts'])
const JAVASCRIPT = new Set(['.js', '.jsx', '.mjs', '.cjs'])

export function isTypeScript(path: string): boolean {
  return TYPESCRIPT.has(extname(path))
}

export function isScript(path: string): boolean {
  return isTypeScript(path) || JAVASCRIPT.has(extname(path))
}

export function isInPackage(path: string): boolean {
  return path.includes(`${sep}node_modules${sep}`)
}

/** Node runs a file without an extension as JavaScript, so that is live too. */
export function isLive(path: string): boolean {
  return !isInPackage(path) && (isScript(path) || ['.json', ''].includes(extname(path)))
}

export function isInside(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep)
}

/** `folder`, then each folder above it. */
export function* upwards(folder: string): Generator<string> {
  for (let current = folder; ; current = dirname(current)) {
    yield current
    if (dirname(current) === current) return
  }
}

/** `undefined` for whatever cannot be reached, as in Node's own resolution. */
export function statOf(path: string, followLinks = true): Stats | undefined {
  try {
    return (followLinks ? statSync : lstatSync)(path, { throwIfNoEntry: false })
  } catch {
    return undefined
  }
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false
}

/** The real path of something that need not exist yet: links are followed as far as they lead. */
export function realPathOf(path: string): string {
  for (const ancestor of upwards(path)) {
    try {
      return realpathSync.native(ancestor) + path.slice(ancestor.length)
    } catch {
      // The next ancestor may exist.
    }
  }
  return path
}
