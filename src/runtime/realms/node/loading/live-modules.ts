// What Node gives each file about itself: `module`, `require` and `import.meta`.
import { dirname } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Realm } from '../../../ports.ts'
import { evaluateInlineModule } from './inline-module.ts'
import { Module, modules } from './node-module.ts'

export const commonJs: Realm['commonJs'] = (path, isMain) => {
  // When a package requires the file, Node has already made its module, with the package as parent.
  const module = (Module._cache[path] ??= isMain ? new Module(path, null as never) : new Module(path))
  module.filename = path
  module.paths = Module._nodeModulePaths(dirname(path))
  if (isMain) {
    module.id = '.'
    process.mainModule = module
  }
  return { module, require: modules.createRequire(path) }
}

export function forgetCommonJs(path: string): void {
  delete Module._cache[path]
}

export function importMeta(path: string, isMain: boolean): object {
  const folder = dirname(path)
  let meta: ImportMeta | undefined
  return Object.assign(Object.create(null) as object, {
    dirname: folder,
    filename: path,
    main: isMain,
    resolve(specifier: string): string {
      // Node resolves only on behalf of its own modules, so one stands in from the same folder.
      meta ??= evaluateInlineModule('export const meta = import.meta', folder).meta as ImportMeta
      return meta.resolve(specifier)
    },
    url: pathToFileURL(path).href,
  })
}
