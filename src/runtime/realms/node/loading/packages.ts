// Packages and builtins, loaded once by Node itself.
import { extname } from 'node:path'
import { pathToFileURL } from 'node:url'
import { needsCompiling } from '../../../kernel/paths.ts'
import type { Namespace, Realm, Resolution } from '../../../ports.ts'
import { evaluateInlineModule } from './inline-module.ts'
import { errorCode, Module, modules, ownFolder } from './node-module.ts'

type Imported = { namespace: Namespace }

/** Failures to load synchronously that `import()` does not share. They arise before any module has run. */
const NEEDS_IMPORT = new Set<string | undefined>([
  'ERR_REQUIRE_ASYNC_MODULE',
  'ERR_REQUIRE_ESM',
  // The package imports a live TypeScript file, and before Node 22.15 only `import()` goes through hooks.
  'ERR_UNKNOWN_FILE_EXTENSION',
  // An `import()` of the same module is under way. Older versions assert.
  'ERR_REQUIRE_ESM_RACE_CONDITION',
  'ERR_INTERNAL_ASSERTION',
  'ERR_REQUIRE_CYCLE_MODULE',
])

const require = modules.createRequire(import.meta.url)
const { isModuleNamespaceObject } = process.getBuiltinModule('node:util').types

function namespaceOf(descriptors: PropertyDescriptorMap): Namespace {
  const sorted = Object.keys(descriptors)
    .sort()
    .map((name) => [name, { enumerable: true, ...descriptors[name] }])
  const namespace = Object.create(null, Object.fromEntries(sorted) as PropertyDescriptorMap) as Namespace
  return Object.preventExtensions(Object.defineProperty(namespace, Symbol.toStringTag, { value: 'Module' }))
}

/** What code compiled to CommonJS sees: every property as a live name, and `default` unwrapped. */
function interopNamespace(exports: unknown): Namespace {
  const source = Object(exports) as Namespace
  const descriptors = Object.create(null) as PropertyDescriptorMap
  for (const name of Object(exports) === exports ? Object.getOwnPropertyNames(source) : []) {
    const enumerable = Object.prototype.propertyIsEnumerable.call(source, name)
    descriptors[name] = { get: () => source[name], enumerable }
  }
  descriptors.default = source.__esModule && 'default' in source ? { get: () => source.default } : { value: exports }
  return namespaceOf(descriptors)
}

/** Importing from a module of our own gives Node's namespace, with its named exports of CommonJS, synchronously. */
function importNow(url: string): Namespace {
  const source = `import * as namespace from ${JSON.stringify(url)}; export { namespace }`
  return evaluateInlineModule(source, ownFolder).namespace as Namespace
}

function load(target: Resolution, interop: boolean): Imported | Promise<Imported> {
  const url = target.kind === 'builtin' ? target.id : pathToFileURL(target.path).href
  try {
    if (target.kind !== 'builtin') {
      const extension = extname(target.path)
      if (extension === '.json' && !interop)
        return { namespace: namespaceOf({ default: { value: require(target.path) } }) }
      if (interop || extension === '.node') {
        const exports: unknown = require(target.path)
        if (!isModuleNamespaceObject(exports)) return { namespace: interopNamespace(exports) }
      }
    }
    if (process.features.require_module && (target.kind !== 'builtin' || modules.isBuiltin(url))) {
      return { namespace: importNow(url) }
    }
  } catch (error) {
    if (!NEEDS_IMPORT.has(errorCode(error))) throw error
  }
  return import(url).then((namespace: Namespace) => ({ namespace }))
}

/** `beforePackage` is called before any code runs that is neither Node's nor molt's. */
export function createPackageLoader(beforePackage: () => void): Pick<Realm, 'importExternal' | 'requireExternal'> {
  const imported = new Map<string, Imported>()
  return {
    importExternal(target, interop) {
      if (target.kind !== 'builtin' && needsCompiling(target.path)) return undefined
      if (target.kind !== 'builtin' && !target.path.startsWith(ownFolder)) beforePackage()
      const key = target.kind === 'builtin' ? target.id : `${interop}:${target.path}`
      const remember = (result: Imported): Imported => (imported.set(key, result), result)
      const result = imported.get(key) ?? load(target, interop)
      return result instanceof Promise ? result.then(remember) : remember(result)
    },
    requireExternal(target, importer) {
      if (target.kind === 'builtin') return { exports: require(target.id) }
      if (needsCompiling(target.path)) return undefined
      if (!target.path.startsWith(ownFolder)) beforePackage()
      const parent = Module._cache[importer]
      return { exports: parent ? Module.prototype.require.call(parent, target.path) : require(target.path) }
    },
  }
}
