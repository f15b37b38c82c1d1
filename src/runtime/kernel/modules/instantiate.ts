// Turns a file's text into a module whose functions are hoisted and whose statements have not run.
import { nativesOf, type Links } from '../../shapes.ts'
import { Chunk } from '../code/chunk.ts'
import { Helpers } from '../code/helpers.ts'
import type { Version } from '../code/version.ts'
import { errorFrom, valueOf } from '../errors.ts'
import { folderOf } from '../paths.ts'
import type { Module } from './module.ts'

type Body = (this: unknown, helpers: Helpers) => Generator | AsyncGenerator | undefined
type Wrapper = (evaluate: unknown, ...commonJsNames: unknown[]) => Body

export const ORIGINAL_EVAL = globalThis.eval

const NO_LINKS: Links = { requests: [], imports: [], exports: [], reexports: [], stars: [], unused: [] }

export function parseJson(version: Version): unknown {
  const { text } = version.source
  try {
    return JSON.parse(text)
  } catch (error) {
    const { message } = error as Error
    const position = /at position (\d+)/.exec(message)?.[1]
    const offset = position ? Number(position) : firstJsonFault(text)
    throw errorFrom({ name: 'SyntaxError', message, ...version.placeOf(offset) })
  }
}

/** V8 gives no position for an unexpected token. The shortest prefix that has the same fault ends in it. */
function firstJsonFault(text: string): number {
  const isUnexpected = (length: number): boolean => {
    try {
      JSON.parse(text.slice(0, length))
      return false
    } catch (error) {
      return (error as Error).message.startsWith('Unexpected token')
    }
  }
  let [low, high] = [0, text.length + 1]
  while (high - low > 1) {
    const middle = (low + high) >> 1
    if (isUnexpected(middle)) high = middle
    else low = middle
  }
  return low
}

/** `require` for a module, with the properties of Node's own. */
function requireFor(module: Module, native: object | undefined): (specifier: string) => unknown {
  const { loader, workspace } = module.runtime
  const require = (specifier: string): unknown => loader.require(specifier, module)
  const { resolve: nativeResolve } = (native ?? {}) as { resolve?: (specifier: string, options?: object) => string }
  const resolve = (specifier: string, options?: object): string => {
    if (options && nativeResolve) return nativeResolve(specifier, options)
    const target = valueOf(workspace.resolve(specifier, module.path, 'require'))
    return target.kind === 'builtin' ? specifier : target.path
  }
  return Object.assign(require, native, { resolve: Object.assign(resolve, nativeResolve) })
}

/** The values of `COMMON_JS_NAMES`. */
export function commonJsValues(module: Module): unknown[] {
  const { realm } = module.runtime
  const { module: commonJs, require } = realm.commonJs(module.path, module.isMain)
  // Node's `require` must not find an ES module in its cache.
  if (module.state.format === 'module') realm.forgetCommonJs(module.path)
  module.commonJs = commonJs
  return [commonJs.exports, requireFor(module, require), commonJs, module.path, folderOf(module.path)]
}

export function instantiate(module: Module): Links {
  const { runtime, path } = module
  const { version } = module.state
  if (path.endsWith('.json')) {
    module.state.format = 'json'
    module.commonJs = { exports: parseJson(version) }
    module.start = () => undefined
    module.openScope([])
    return NO_LINKS
  }
  const compiled = valueOf(runtime.workspace.compile(path, version.source.text))
  const { format, declarations, links } = compiled
  module.hasCommonJsNames = compiled.commonJsNames && !runtime.workspace.isSandboxed()
  Object.assign(module.state, { format, declarations: new Map(declarations) })
  const chunk = new Chunk(version, compiled, module.openScope(nativesOf(declarations)))
  module.firstChunk = chunk
  runtime.chunks.name(chunk, path)
  const { script } = chunk
  // On Node 20, code that is made from strings by a script from cached bytecode cannot use `import()`.
  const key = script === compiled.code && !compiled.makesCode ? compiled.key : undefined
  const wrapper = runtime.realm.run(script, path, key) as Wrapper
  if (format === 'commonjs') {
    module.start = () => {
      const args = commonJsValues(module)
      wrapper(ORIGINAL_EVAL, ...args).call((module.self = args[0]), new Helpers(chunk))
      module.commonJs!.loaded = true
      return undefined
    }
    return links
  }
  const body = wrapper(ORIGINAL_EVAL)(new Helpers(chunk))!
  const hoisted = body.next()
  if (compiled.awaits) module.instantiated = hoisted as Promise<unknown>
  module.start = () => {
    const done = body.next()
    return compiled.awaits ? (done as Promise<unknown>).then(() => undefined) : undefined
  }
  return links
}
