import { dirname, join, resolve } from 'node:path'
import type * as GetTsconfig from 'get-tsconfig'
import { Fault } from '../fault.ts'
import type { FileSettings } from '../ports.ts'
import { requireDependency } from './own-package.ts'
import { isFile, isFolder, isInPackage } from './paths.ts'

export type CompilerOptions = GetTsconfig.TsConfigJson.CompilerOptions

/** One tsconfig.json, with everything that it extends merged in. */
export interface Project {
  path: string
  options: CompilerOptions
  references: string[]
  includes(file: string): boolean
  /** Where `paths` and `baseUrl` send a bare specifier, in order. */
  aliasesOf(specifier: string): string[]
}

/** Finds the tsconfig.json that governs a file. */
export class Tsconfigs {
  readonly #nearest = new Map<string, string | undefined>()
  readonly #projects = new Map<string, Project>()
  readonly #onRead: (path: string) => void

  /** `onRead` hears of every configuration file that is read, whether or not it is valid. */
  constructor(onRead: (path: string) => void) {
    this.#onRead = onRead
  }

  /** The nearest project, unless it leaves the file to one that it references. Packages have none. */
  projectOf(file: string): Project | undefined {
    const path = isInPackage(file) ? undefined : this.#nearestTo(dirname(file))
    if (!path) return undefined
    const project = this.#load(path)
    return project.references.length === 0 ? project : (this.#owner(project, file, new Set()) ?? project)
  }

  forget(): void {
    this.#nearest.clear()
    this.#projects.clear()
  }

  #nearestTo(folder: string): string | undefined {
    if (!this.#nearest.has(folder)) {
      const path = join(folder, 'tsconfig.json')
      const parent = dirname(folder)
      this.#nearest.set(folder, isFile(path) ? path : parent === folder ? undefined : this.#nearestTo(parent))
    }
    return this.#nearest.get(folder)
  }

  #owner(project: Project, file: string, seen: Set<Project>): Project | undefined {
    if (seen.has(project)) return undefined
    seen.add(project)
    if (project.includes(file)) return project
    for (const reference of project.references) {
      const owner = this.#owner(this.#load(reference), file, seen)
      if (owner) return owner
    }
    return undefined
  }

  #load(path: string): Project {
    let project = this.#projects.get(path)
    if (!project) this.#projects.set(path, (project = loadProject(path, this.#onRead)))
    return project
  }
}

function loadProject(path: string, onRead: (path: string) => void): Project {
  const library = requireDependency('get-tsconfig') as typeof GetTsconfig
  const diskCalls = new Map<string, string>()
  try {
    const tsconfig = { path, config: library.parseTsconfig(path, diskCalls) }
    const aliases = library.createPathsMatcher(tsconfig)
    let matcher: GetTsconfig.FileMatcher | undefined
    return {
      path,
      options: tsconfig.config.compilerOptions ?? {},
      references: (tsconfig.config.references ?? [])
        .map((reference) => resolve(dirname(path), reference.path))
        .map((target) => (isFolder(target) ? join(target, 'tsconfig.json') : target))
        .filter(isFile),
      includes: (file) => (matcher ??= library.createFilesMatcher(tsconfig))(file) !== undefined,
      aliasesOf: (specifier) => aliases?.(specifier).map((alias) => resolve(alias)) ?? [],
    }
  } catch (error) {
    const message = `Cannot use ${path}: ${(error as Error).message} Correct it, or install the package that it extends.`
    throw new Fault({ name: 'Error', file: path, message })
  } finally {
    // The keys of its cache are the library's only record of the files that `extends` led to.
    for (const call of diskCalls.keys()) {
      const file = /^readFileSync:(.+):utf8$/s.exec(call)?.[1]
      if (file && !isInPackage(resolve(file))) onRead(resolve(file))
    }
  }
}

export function settingsFrom(options: CompilerOptions): Omit<FileSettings, 'packageType'> {
  const automatic = options.jsx === 'react-jsx' || options.jsx === 'react-jsxdev'
  return {
    experimentalDecorators: options.experimentalDecorators === true,
    useDefineForClassFields: options.useDefineForClassFields ?? definesFields(options.target),
    keepUnusedImports: options.verbatimModuleSyntax === true || options.preserveValueImports === true,
    jsx: automatic
      ? { runtime: 'automatic', importSource: options.jsxImportSource ?? 'react' }
      : {
          runtime: 'classic',
          factory: options.jsxFactory ?? 'React.createElement',
          fragment: options.jsxFragmentFactory ?? 'React.Fragment',
        },
  }
}

/** TypeScript assigns fields, instead of defining them, for targets before ES2022. */
function definesFields(target = 'esnext'): boolean {
  const edition = Number(target.slice('es'.length))
  return Number.isNaN(edition) || edition >= 2022
}
