import { hash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import type { FileSettings } from '../ports.ts'

let compilerVersion: string | undefined

/** The compiler's version is a hash of the bundle that holds it, so that a rebuild never meets older output. */
export function cacheKey(path: string, text: string, settings: FileSettings): string {
  compilerVersion ??= hash('sha256', readFileSync(new URL(import.meta.url)), 'base64url')
  return hash('sha256', [compilerVersion, path, JSON.stringify(settings), text].join('\0'), 'base64url')
}
