// Decides which files sandboxed code can reach. Every path here may have been made up inside the isolate.
import { existsSync } from 'node:fs'
import { dirname, extname, isAbsolute, join, resolve, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { Fault } from '../../fault.ts'
import { realPathOf, upwards } from '../../files/paths.ts'
import type { Files, ImportMode, Resolution } from '../../ports.ts'
import { createPortableResolver, EMPTY_MODULE } from './portable-builds.ts'

const KIT = 'molt-repl/kit'
/** Anything else would show its contents in the code frame of a syntax error. */
const MODULE_EXTENSIONS = new Set(['.js', '.mjs', '.cjs', '.jsx', '.ts', '.mts', '.cts', '.tsx', '.json'])

/** `files`, reaching only the modules in the project's folder, in the packages that it imports, and in molt's kit. */
export function confineFiles(files: Files, cwd: string): Files {
  const root = realPathOf(resolve(cwd))
  const emptyModule = join(moltFolder(), 'sandbox', 'empty.cjs')
  const reachable = new Set([root, emptyModule])
  const preferPortable = createPortableResolver()

  function isReachable(path: string): boolean {
    return [...upwards(realPathOf(resolve(root, path)))].some((folder) => reachable.has(folder))
  }

  /** Says the same whether or not the file exists. */
  function checkPlace(path: string, shownAs = path): void {
    if (isReachable(path)) return
    const remedy = 'Copy it into the project, or start molt in a folder that holds it'
    forbid(shownAs, `it is outside the project's folder, ${root}, and its packages. ${remedy}`)
  }

  function hasModuleExtension(path: string): boolean {
    return MODULE_EXTENSIONS.has(extname(realPathOf(resolve(root, path))))
  }

  function checkModule(path: string, shownAs = path): void {
    checkPlace(path, shownAs)
    if (!hasModuleExtension(path)) forbid(shownAs, 'only JavaScript, TypeScript and JSON files can be imported')
  }

  /** The fault in a package.json quotes its text, and that file may be a link to any other. */
  function discreetly<T>(readConfiguration: () => T): T {
    try {
      return readConfiguration()
    } catch (error) {
      const file = error instanceof Fault ? error.diagnostic.file : undefined
      if (file === undefined || (isReachable(file) && hasModuleExtension(file))) throw error
      const message = `Cannot use ${file}. The sandbox does not show why, since it forbids reading that file.`
      throw new Fault({ name: 'Error', message })
    }
  }

  /** A package may be hoisted above the project, or linked into a store. A link to anywhere else is no package. */
  function admitPackage(specifier: string, importer: string): void {
    const name = specifier.split('/').slice(0, specifier.startsWith('@') ? 2 : 1)
    if (name.some((part) => part === '' || part.startsWith('.') || part.includes('\\'))) return
    const found = [...upwards(dirname(importer))]
      .map((folder) => join(folder, 'node_modules', ...name))
      .find((folder) => existsSync(folder))
    if (found && isPackageFolder(realPathOf(found))) reachable.add(realPathOf(found))
  }

  function confinedResolve(specifier: string, importer: string, mode: ImportMode): Resolution {
    checkPlace(dirname(importer), importer)
    const named = pathNamedBy(specifier, importer)
    if (named === undefined) admitPackage(specifier, importer)
    else checkPlace(named, specifier)

    const found = discreetly(() => files.resolve(specifier, importer, mode))
    const resolution = preferPortable(found, specifier, importer, mode)
    if (resolution === EMPTY_MODULE) return { kind: 'package', path: emptyModule }
    if (resolution.kind === 'builtin') {
      const isNodes = resolution.id.startsWith('node:')
      forbid(resolution.id.slice(0, 80), isNodes ? "Node's own modules are not available there" : 'it is not a file')
    }
    if (specifier === KIT && dirname(resolution.path) === moltFolder()) reachable.add(moltFolder())
    checkModule(resolution.path, specifier)
    return resolution
  }

  // What is passed on is the path that was checked: the disk would take `link/..` elsewhere than `resolve` does.
  return {
    resolve: (specifier, importer, mode) => confinedResolve(specifier, resolve(root, importer), mode),
    read(path, watch) {
      checkModule(path)
      return files.read(resolve(root, path), watch)
    },
    settingsFor(path) {
      checkPlace(path)
      return discreetly(() => files.settingsFor(resolve(root, path)))
    },
    list(folder) {
      checkPlace(folder)
      return files.list(resolve(root, folder)).filter(isReachable)
    },
    // Nothing that was compiled at the sandbox's request is ever run outside it.
    cache: {
      get: (key) => files.cache.get(`sandbox:${key}`),
      set: (key, value) => files.cache.set(`sandbox:${key}`, value),
      // The isolate has no use for bytecode.
      getBytes: () => undefined,
      setBytes() {},
    },
    watching: () => files.watching(),
    close: () => files.close(),
  }
}

function forbid(what: string, reason: string): never {
  const message = `The sandbox forbids '${what}': ${reason}.`
  throw new Fault({ name: 'Error', message, code: 'ERR_ACCESS_DENIED' })
}

/** The folder of molt's own bundle, which holds the kit and the chunks that it imports. */
function moltFolder(): string {
  return realPathOf(dirname(fileURLToPath(import.meta.url)))
}

/** Where a specifier that is a path or a file URL points. A package's name gives `undefined`. */
function pathNamedBy(specifier: string, importer: string): string | undefined {
  if (/^file:/i.test(specifier) && URL.canParse(specifier)) return fileURLToPath(specifier)
  return /^\.\.?($|[/\\])/.test(specifier) || isAbsolute(specifier) ? resolve(dirname(importer), specifier) : undefined
}

function isPackageFolder(path: string): boolean {
  const [parent = '', grandparent] = path.split(sep).slice(0, -1).reverse()
  return parent === 'node_modules' || (parent.startsWith('@') && grandparent === 'node_modules')
}
