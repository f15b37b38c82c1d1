import { isBuiltin } from 'node:module'
import { dirname, isAbsolute, join, resolve, sep } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import type { Resolution } from '../../ports.ts'
import { kitPath } from '../own-package.ts'
import { isFolder, isLive, isTypeScript, realPathOf, upwards } from '../paths.ts'
import type { Tsconfigs } from '../tsconfigs.ts'
import { invalidUrl, moduleNotFound, packageFault, unknownBuiltin, type Request } from './faults.ts'
import { candidatesFor, createFileFinder } from './local.ts'
import { packageNameOf, packagePlaces, PackageResolver } from './packages.ts'

const RELATIVE = sep === '/' ? /^\.\.?(\/|$)/ : /^\.\.?([\\/]|$)/
const NAMES_FOLDER = /(^|\/)\.{0,2}$/
const URL_SCHEME = /^[a-z][a-z\d+.-]+:/i
const URL_SYNTAX = /[%?#]/

/** Resolves specifiers as Node does, with the additions that TypeScript code relies on. */
export class Resolver {
  readonly #files = createFileFinder()
  readonly #packages = new PackageResolver()
  readonly #tsconfigs: Tsconfigs

  constructor(tsconfigs: Tsconfigs) {
    this.#tsconfigs = tsconfigs
  }

  resolve(request: Request): Resolution {
    const { specifier, importer, mode } = request
    if (isPath(specifier)) {
      const found = this.#firstFile(pathsOf(request), importer)
      if (!found) throw moduleNotFound(request)
      return found
    }
    if (isBuiltin(specifier)) return { kind: 'builtin', id: specifier.replace(/^(node:)?/, 'node:') }
    if (specifier.startsWith('node:')) throw unknownBuiltin(request)
    if (specifier === 'molt-repl/kit') return { kind: 'package', path: kitPath() }
    const aliased = this.#firstFile(this.#aliasesOf(request), importer)
    if (aliased) return aliased
    if (mode === 'import' && URL_SCHEME.test(specifier)) return { kind: 'builtin', id: specifier }
    return this.#resolvePackage(request)
  }

  /** Real paths of the files whose creation or change could make a failed request succeed. */
  placesFor(request: Request): string[] {
    const { specifier, importer } = request
    if (specifier.startsWith('node:')) return []
    const paths = isPath(specifier) ? pathsOf(request) : this.#aliasesOf(request)
    const places = paths.flatMap((path) => [...candidatesFor(path, true)])
    if (!isPath(specifier)) places.push(...packagePlaces(withoutQuery(request), dirname(importer)))
    // A link that is made later shows only under its own name.
    return [...new Set([...places, ...places.map(realPathOf)])]
  }

  /** Drops what is remembered about links, after the disk has changed. */
  forget(): void {
    this.#files.forget()
  }

  #aliasesOf(request: Request): string[] {
    return this.#tsconfigs.projectOf(request.importer)?.aliasesOf(withoutQuery(request)) ?? []
  }

  #firstFile(paths: string[], importer: string): Resolution | undefined {
    for (const path of paths) {
      for (const candidate of candidatesFor(path, isTypeScript(importer))) {
        const found = this.#files.find(candidate)
        if (found) return classify(found)
      }
    }
    return undefined
  }

  #resolvePackage(request: Request): Resolution {
    const specifier = withoutQuery(request)
    const folder = dirname(request.importer)
    const { path, builtin, error = '' } = this.#packages.resolve(specifier, folder, request.mode)
    if (builtin) return { kind: 'builtin', id: builtin.resolved }
    if (path) return classify(path)
    const name = packageNameOf(specifier)
    const installed = [...upwards(folder)].some((ancestor) => isFolder(join(ancestor, 'node_modules', name)))
    const isAlias = specifier.startsWith('#') || /^(@\/|[~$])/.test(specifier)
    throw packageFault(request, error, installed || isAlias)
  }
}

function classify(path: string): Resolution {
  return { kind: isLive(path) ? 'live' : 'package', path }
}

function isPath(specifier: string): boolean {
  return RELATIVE.test(specifier) || isAbsolute(specifier) || specifier.startsWith('file:')
}

function withoutQuery({ specifier, mode }: Request): string {
  return mode === 'import' ? specifier.replace(/(?!^)[?#].*/s, '') : specifier
}

/** An import is a URL. Failing that it is taken literally, since people type paths with `#` and `%` in them. */
function pathsOf(request: Request): string[] {
  const { specifier, importer, mode } = request
  const isUrl = specifier.startsWith('file:')
  const literal = isUrl ? [] : [resolve(dirname(importer), specifier) + (NAMES_FOLDER.test(specifier) ? sep : '')]
  if (!isUrl && (mode === 'require' || !URL_SYNTAX.test(specifier))) return literal
  try {
    const decoded = fileURLToPath(new URL(specifier, pathToFileURL(importer)))
    // An absolute path usually comes from the file system, so its own spelling goes first.
    return isAbsolute(specifier) ? [...literal, decoded] : [decoded, ...literal]
  } catch (error) {
    if (isUrl) throw invalidUrl(request, error)
    return literal
  }
}
