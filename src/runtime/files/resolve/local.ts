// Finds files by path, the commonest case by far, without loading a resolver.
import { basename, dirname, extname, join, sep } from 'node:path'
import { readManifest } from '../manifests.ts'
import { isFile, realPathOf, statOf } from '../paths.ts'

/** TypeScript code names a source file by what it compiles to. */
export const SOURCES_OF: Record<string, string[]> = {
  '.js': ['.ts', '.tsx', '.jsx'],
  '.jsx': ['.tsx', '.ts'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts'],
}
export const NODE_FIRST = ['.js', '.json', '.node', '.ts', '.tsx', '.jsx']
const TYPESCRIPT_FIRST = ['.ts', '.tsx', '.jsx', '.js', '.json', '.node']

/**
 * Every file that `path` may stand for, best first. From TypeScript, a source wins over compiled output beside it;
 * from JavaScript, whatever Node would pick wins. A trailing separator allows only a folder.
 */
export function* candidatesFor(path: string, fromTypeScript: boolean): Generator<string> {
  const extensions = fromTypeScript ? TYPESCRIPT_FIRST : NODE_FIRST
  if (!path.endsWith(sep)) yield* fileCandidates(path, fromTypeScript, extensions)
  const manifest = join(path, 'package.json')
  const main = isFile(manifest) ? readManifest(manifest).main : undefined
  if (typeof main === 'string') {
    yield* fileCandidates(join(path, main), fromTypeScript, extensions)
    for (const extension of extensions) yield join(path, main, `index${extension}`)
  }
  for (const extension of extensions) yield join(path, `index${extension}`)
}

function* fileCandidates(path: string, fromTypeScript: boolean, extensions: string[]): Generator<string> {
  const written = extname(path)
  const stem = path.slice(0, path.length - written.length)
  const sources = (SOURCES_OF[written] ?? []).map((extension) => stem + extension)
  const preferred = fromTypeScript ? sources.filter((source) => !source.endsWith('.jsx')) : []
  yield* preferred
  yield path
  yield* sources.slice(preferred.length)
  for (const extension of extensions) yield path + extension
}

/** Returns a lookup of the real path of a file, or `undefined` if there is none. It costs one system call. */
export function createFileFinder(): { find(path: string): string | undefined; forget(): void } {
  const realFolders = new Map<string, string>()
  return {
    find(path) {
      const stats = statOf(path, false)
      if (stats?.isSymbolicLink()) return isFile(path) ? realPathOf(path) : undefined
      if (!stats?.isFile()) return undefined
      const folder = dirname(path)
      let real = realFolders.get(folder)
      if (real === undefined) realFolders.set(folder, (real = realPathOf(folder)))
      return real === folder ? path : join(real, basename(path))
    },
    forget: () => realFolders.clear(),
  }
}
