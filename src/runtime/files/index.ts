import { relative, resolve } from 'node:path'
import { Fault } from '../fault.ts'
import type { Files, FileSettings, FilesOptions, ImportMode, Resolution } from '../ports.ts'
import { createCache } from './cache/index.ts'
import { decodeText } from './decode.ts'
import { scriptsIn } from './listing.ts'
import { createPackageTypes } from './manifests.ts'
import { isTypeScript, realPathOf } from './paths.ts'
import type { Request } from './resolve/faults.ts'
import { Resolver } from './resolve/index.ts'
import { takeSnapshot } from './snapshot.ts'
import { settingsFrom, Tsconfigs } from './tsconfigs.ts'
import { Watcher } from './watch/index.ts'

/** The runtime's view of the disk: it resolves, reads, watches and caches. */
export function createFiles(options: FilesOptions): Files {
  const root = realPathOf(resolve(options.cwd))
  const cache = createCache(root)
  const packageTypeOf = createPackageTypes()
  const configFiles = new Set<string>()
  /** Files that the program itself has read. A configuration file can be one of them too. */
  const programFiles = new Set<string>()
  /** Files that could not be compiled because a configuration file is broken. */
  const heldUp = new Set<string>()
  const watcher = options.watch ? new Watcher({ ...options, root, onChange }) : undefined
  const tsconfigs = new Tsconfigs(watchConfig)
  const resolver = new Resolver(tsconfigs)
  let hasFailed = false
  let hasWarnedOfMetadata = false

  function watchConfig(path: string): void {
    if (!configFiles.has(path) && !programFiles.has(path)) watcher?.read(path)
    configFiles.add(path)
  }

  function onChange(paths: string[]): void {
    resolver.forget()
    const changed = paths.filter((path) => !configFiles.has(path) || programFiles.has(path))
    const config = paths.find((path) => configFiles.has(path))
    if (config !== undefined) {
      tsconfigs.forget()
      watcher?.reconsiderWishes()
      if (heldUp.size > 0) changed.push(...heldUp)
      else
        options.onNotice(`${relative(root, config)} changed. Running code keeps the old settings: restart to apply it.`)
      heldUp.clear()
    }
    if (changed.length > 0) options.onChange([...new Set(changed)])
  }

  function resolveOrWish(specifier: string, importer: string, mode: ImportMode): Resolution {
    const request = { specifier, importer, mode }
    try {
      const resolution = resolver.resolve(request)
      if (hasFailed) watcher?.interests.dropWish(keyOf(request))
      return resolution
    } catch (error) {
      hasFailed = true
      watcher?.interests.addWish({
        key: keyOf(request),
        places: unlessFault(() => resolver.placesFor(request)) ?? [],
        find: () => {
          const resolution = unlessFault(() => resolver.resolve(request))
          return resolution?.kind === 'builtin' ? undefined : resolution?.path
        },
      })
      throw error
    }
  }

  function read(path: string, watch: boolean): string {
    if (watch && watcher) programFiles.add(path)
    const { content } = watch && watcher ? watcher.read(path) : takeSnapshot(path)
    if (content instanceof Fault) throw content
    return decodeText(content, path)
  }

  function settingsFor(path: string): FileSettings {
    const project = tsconfigs.projectOf(path)
    if (project?.options.emitDecoratorMetadata && isTypeScript(path) && !hasWarnedOfMetadata) {
      hasWarnedOfMetadata = true
      options.onNotice(
        `${relative(root, project.path)} sets emitDecoratorMetadata, which needs the type checker and is not ` +
          'honoured. Decorators run without design:type and design:paramtypes: name those types explicitly.',
      )
    }
    return { packageType: packageTypeOf(path), ...settingsFrom(project?.options ?? {}) }
  }

  function settingsOrHoldUp(path: string): FileSettings {
    try {
      return settingsFor(path)
    } catch (error) {
      if (error instanceof Fault && error.diagnostic.file) watchConfig(error.diagnostic.file)
      heldUp.add(path)
      throw error
    }
  }

  function list(folder: string): string[] {
    const real = realPathOf(resolve(root, folder))
    let paths: string[] = []
    try {
      return (paths = [...new Set(scriptsIn(real).map(realPathOf))].sort())
    } finally {
      watcher?.interests.addListing(real, paths)
    }
  }

  return {
    resolve: resolveOrWish,
    read,
    settingsFor: settingsOrHoldUp,
    list,
    cache,
    watching: async () => watcher?.watching(),
    async close() {
      cache.close()
      await watcher?.close()
    },
  }
}

function keyOf({ specifier, importer, mode }: Request): string {
  return `${mode}\0${importer}\0${specifier}`
}

function unlessFault<T>(attempt: () => T): T | undefined {
  try {
    return attempt()
  } catch (error) {
    if (error instanceof Fault) return undefined
    throw error
  }
}
