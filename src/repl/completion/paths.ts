import { readdirSync, statSync } from 'node:fs'
import { builtinModules } from 'node:module'
import { dirname, isAbsolute, join, resolve } from 'node:path'

const LOADABLE = /\.([cm]?[jt]sx?|json|molt)$/

/** Folders and loadable files in the folder that `typed` has got as far as, each spelled as `typed` starts. */
export function pathsFor(typed: string, base: string): string[] {
  const folder = typed.slice(0, typed.lastIndexOf('/') + 1)
  const showsHidden = typed.startsWith('.', folder.length)
  const absolute = resolve(base, folder)
  return entriesOf(absolute)
    .filter((name) => name !== 'node_modules' && (showsHidden || !name.startsWith('.')))
    .flatMap((name) => (isFolder(join(absolute, name)) ? `${name}/` : LOADABLE.test(name) ? name : []))
    .map((name) => folder + name)
}

export function specifiersFor(typed: string, base: string): string[] {
  if (typed.includes('/') && (typed.startsWith('.') || isAbsolute(typed))) return pathsFor(typed, base)
  const builtins = builtinModules
    .filter((name) => !name.startsWith('_'))
    .map((name) => name.replace(/^(node:)?/, 'node:'))
  return ['./', '../', 'molt-repl/kit', ...builtins, ...packagesAbove(base)]
}

function packagesAbove(folder: string): string[] {
  const installed = join(folder, 'node_modules')
  const names = entriesOf(installed)
    .filter((name) => !name.startsWith('.') && name !== '@types')
    .flatMap((name) =>
      name.startsWith('@') ? entriesOf(join(installed, name)).map((each) => `${name}/${each}`) : name,
    )
  return dirname(folder) === folder ? names : [...names, ...packagesAbove(dirname(folder))]
}

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder)
  } catch {
    return []
  }
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory()
  } catch {
    return false
  }
}
