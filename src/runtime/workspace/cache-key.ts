import { readFileSync } from 'node:fs'
import { createHash } from 'node:crypto'
import type { FileSettings } from '../ports.ts'

let compilerVersion: string | undefined

function digest(...parts: (string | Buffer)[]): string {
  return parts.reduce((hash, part) => hash.update(part).update('\0'), createHash('sha256')).digest('base64url')
}

/** The compiler's version is a hash of the bundle that holds it, so that a rebuild never meets older output. */
export function cacheKey(path: string, text: string, settings: FileSettings): string {
  compilerVersion ??= digest(readFileSync(new URL(import.meta.url)))
  return digest(compilerVersion, path, JSON.stringify(settings), text)
}
