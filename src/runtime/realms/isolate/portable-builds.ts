// Many packages ship one build for Node and one for everywhere else. The sandbox takes the second, as a bundler would.
import { dirname, sep } from 'node:path'
import type * as Oxc from 'oxc-resolver'
import { requireDependency } from '../../files/own-package.ts'
import { isInPackage } from '../../files/paths.ts'
import type { ImportMode, Resolution } from '../../ports.ts'

/** Stands in for what a package's `browser` field maps to `false`. */
export const EMPTY_MODULE = 'empty'

type Choice = Resolution | typeof EMPTY_MODULE

/** Returns a function that revises what Node's rules gave for an import. */
export function createPortableResolver(): (
  found: Resolution,
  specifier: string,
  importer: string,
  mode: ImportMode,
) => Choice {
  const resolvers: Partial<Record<ImportMode, Oxc.ResolverFactory>> = {}

  return (found, specifier, importer, mode) => {
    const target = found.kind === 'package' && isInPackage(found.path) ? found.path : undefined
    if (!target && !(found.kind === 'builtin' && isInPackage(importer))) return found
    const { path, error } = (resolvers[mode] ??= createResolver(mode)).sync(dirname(importer), specifier)
    if (error?.startsWith('Path is ignored')) return EMPTY_MODULE
    if (!path || !isInPackage(path)) return found
    // These rules know nothing of a tsconfig.json alias that leads to another package.
    const isAliased = target && !isInPackage(importer) && packageOf(path) !== packageOf(target)
    return isAliased ? found : { kind: 'package', path }
  }
}

function createResolver(mode: ImportMode): Oxc.ResolverFactory {
  const { ResolverFactory } = requireDependency('oxc-resolver') as typeof Oxc
  return new ResolverFactory({
    // A build for workers does without `document`.
    conditionNames: ['worker', 'browser', 'module-sync', mode],
    mainFields: ['browser', 'main'],
    aliasFields: ['browser'],
    extensions: ['.js', '.json'],
    nodePath: false,
  })
}

function packageOf(path: string): string {
  const parts = path.split(sep)
  const name = parts.lastIndexOf('node_modules') + 1
  return parts.slice(0, name + (parts[name]!.startsWith('@') ? 2 : 1)).join(sep)
}
