import { dirname, join } from 'node:path'
import type * as Oxc from 'oxc-resolver'
import type { ImportMode } from '../../ports.ts'
import { nearestManifest, readManifest, type Manifest } from '../manifests.ts'
import { requireDependency } from '../own-package.ts'
import { isFile, isFolder, upwards } from '../paths.ts'
import { candidatesFor, NODE_FIRST, SOURCES_OF } from './local.ts'

export type PackageResult = Pick<Oxc.ResolveResult, 'path' | 'builtin' | 'error'>

/** Resolves bare and `#` specifiers by Node's algorithm. */
export class PackageResolver {
  readonly #resolvers: Partial<Record<ImportMode, Oxc.ResolverFactory>> = {}

  resolve(specifier: string, folder: string, mode: ImportMode): PackageResult {
    const known = this.#resolvers[mode]
    const remembered = known?.sync(folder, specifier)
    if (remembered?.builtin || (remembered?.path && isFile(remembered.path))) return remembered
    // The resolver also remembers what it did not find, which may exist by now.
    known?.clearCache()
    return (this.#resolvers[mode] ??= createResolver(mode)).sync(folder, specifier)
  }
}

function createResolver(mode: ImportMode): Oxc.ResolverFactory {
  const { ResolverFactory } = requireDependency('oxc-resolver') as typeof Oxc
  return new ResolverFactory({
    conditionNames: ['node', 'node-addons', 'module-sync', mode, ...userConditions()],
    extensions: NODE_FIRST,
    extensionAlias: Object.fromEntries(Object.entries(SOURCES_OF).map(([own, sources]) => [own, [own, ...sources]])),
    builtinModules: true,
    nodePath: mode === 'require',
  })
}

/** What Node was given with `--conditions` or `-C`. */
function userConditions(): string[] {
  const flags = [...(process.env.NODE_OPTIONS ?? '').split(/\s+/), ...process.execArgv].flatMap((flag) =>
    flag.replaceAll('"', '').split('='),
  )
  return flags.filter((_, index) => flags[index - 1] === '--conditions' || flags[index - 1] === '-C')
}

export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/')
}

/** The files whose creation or change could make a bare or `#` specifier resolve. */
export function packagePlaces(specifier: string, folder: string): string[] {
  const own = nearestManifest(folder)
  const places = own ? [own] : []
  if (specifier.startsWith('#')) return own ? [own, ...mappedFiles(own, 'imports', specifier)] : []

  const name = packageNameOf(specifier)
  const subpath = `.${specifier.slice(name.length)}`
  if (own && readManifest(own).name === name) places.push(...mappedFiles(own, 'exports', subpath))
  const root = own ? dirname(own) : folder
  const stores = [...upwards(folder)].map((ancestor) => join(ancestor, 'node_modules')).filter(isFolder)
  for (const store of new Set([join(root, 'node_modules'), ...stores])) {
    const manifest = join(store, name, 'package.json')
    // npm writes its hidden lock file last, when the package is whole.
    places.push(manifest, join(store, '.package-lock.json'), ...candidatesFor(join(store, name, subpath), false))
    if (isFile(manifest)) places.push(...mappedFiles(manifest, 'exports', subpath))
  }
  return places
}

/** The files that an `exports` or `imports` map may give for `key`, under any condition. */
function mappedFiles(manifest: string, field: keyof Manifest, key: string): string[] {
  const targets = (value: unknown, star: string): string[] => {
    if (typeof value === 'string') return value.startsWith('./') ? [value.replaceAll('*', star)] : []
    return Object.entries(value ?? {}).flatMap(([pattern, inner]) => {
      const isCondition = !pattern.startsWith('.') && !pattern.startsWith('#')
      if (isCondition || pattern === key) return targets(inner, star)
      const [head = '', tail] = pattern.split('*')
      const matches = tail !== undefined && key.startsWith(head) && key.endsWith(tail)
      return matches ? targets(inner, key.slice(head.length, key.length - tail.length)) : []
    })
  }
  return targets(readManifest(manifest)[field], '').flatMap((target) => [
    ...candidatesFor(join(dirname(manifest), target), false),
  ])
}
