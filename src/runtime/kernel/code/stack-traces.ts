// Stack traces name today's source, and leave out molt's own frames.
import { isObject } from '../errors.ts'
import { folderOf } from '../paths.ts'
import type { Runtime } from '../runtime.ts'
import type { Version } from './version.ts'

export interface SourcePlace {
  version: Version
  offset: number
}

type Site = NodeJS.CallSite

const DEFAULT_LIMIT = 10
/** Guards and molt's own frames take up room, so more are captured than are shown. */
const CAPTURE_LIMIT = 24

const thrownAt = new WeakMap<object, SourcePlace>()

export function callSites(): Site[] {
  const { prepareStackTrace } = Error
  Error.prepareStackTrace = (_error, sites): Site[] => sites
  try {
    return new Error().stack as unknown as Site[]
  } finally {
    Error.prepareStackTrace = prepareStackTrace
  }
}

/** The innermost place in live code on an error's stack. */
export function placeOfError(error: unknown): SourcePlace | undefined {
  // Reading the stack makes V8 format it.
  return error instanceof Error && error.stack ? thrownAt.get(error) : undefined
}

/** V8 quotes generated code in some messages. */
function tidy(text: string): string {
  return text
    .replace(/\(0 , (\$m\$[\w$.]+)\)/g, '$1')
    .replace(/\$m\$v\.([\w$]+)\*|\$m\$v\["([^"*]+)\*?"\]/g, '$1$2')
    .replace(/\$m\$(v\.|e\d+\.\$|(?=default))/g, '')
    .replace(/\$m\$p\d+/g, 'undefined')
}

/** Going by the descriptor keeps a program's getters from running. */
export function tidyMessage(thrown: unknown): void {
  if (!isObject(thrown)) return
  try {
    const message: unknown = Object.getOwnPropertyDescriptor(thrown, 'message')?.value
    if (typeof message === 'string' && message.includes('$m$')) Reflect.set(thrown, 'message', tidy(message))
  } catch {
    // A revoked proxy can be thrown too.
  }
}

function headerOf(error: Error): string {
  tidyMessage(error)
  const symbols = [error, Object.getPrototypeOf(error) as object].flatMap((it) =>
    Object.getOwnPropertySymbols(it ?? {}),
  )
  const isNodes = symbols.some(({ description }) => description === 'kIsNodeError')
  return isNodes
    ? `${error.name} [${(error as { code?: string }).code}]: ${error.message}`
    : Error.prototype.toString.call(error)
}

export function patchStackTraces(runtime: Runtime): void {
  const ownUrl = callSites()[0]?.getScriptNameOrSourceURL() ?? ''
  const ownFolder = `${folderOf(ownUrl)}/`

  /** A frame's text, or `undefined` for one of molt's own. */
  function frameOf(site: Site, error: object): string | undefined {
    const url = site.getScriptNameOrSourceURL() ?? ''
    const text = String(site)
    if (url.startsWith(ownFolder) || url.startsWith('molt:')) return undefined
    const chunk = runtime.chunks.byUrl(url)
    if (!chunk) return text.replace(/eval at .*\$m\$.*\), /, '')
    const place = chunk.locate(site.getLineNumber()!, site.getColumnNumber()!)
    if (!place) return undefined
    const location = place.version.locationOf(place.offset)
    const built = chunk.constructs
    const isConstructor = built && (site.isConstructor() || site.getFunctionName() === built.name)
    // V8 starts an error's trace below its constructor, but knows only the first one.
    if (isConstructor && error instanceof built && !thrownAt.has(error)) return undefined
    // In the sandbox, packages are chunks too.
    const isOwnCode = place.version.module.isLive || place.version.isTyped
    if (isOwnCode && !thrownAt.has(error)) thrownAt.set(error, place)
    const opening = text.lastIndexOf(` (${url}`)
    const name = isConstructor
      ? `new ${built.name}`
      : opening < 0
        ? ''
        : tidy(text.slice(0, opening))
            .replace(/^\w+\.eval\b| \[as b\d+\]/g, '')
            .trim()
    if (name && name !== 'eval' && name !== 'async eval' && !name.includes('$m$')) return `${name} (${location})`
    return site.isAsync() ? `async ${location}` : location
  }

  function format(error: Error, sites: Site[]): string {
    const frames = sites.map((site) => frameOf(site, error))
    // A built-in such as `Generator.next` is molt's own if molt called it, or at the very end, if it called molt.
    for (let index = sites.length - 1; index > 0; index--) {
      if (
        !frames[index + (index === sites.length - 1 ? -1 : 1)] &&
        !sites[index]!.getScriptNameOrSourceURL() &&
        !sites[index]!.isEval()
      )
        frames[index] = undefined
    }
    const shown = frames.filter((frame) => frame !== undefined)
    if (Error.stackTraceLimit === CAPTURE_LIMIT) shown.splice(DEFAULT_LIMIT)
    return [isObject(error) ? headerOf(error) : 'Error', ...shown].join('\n    at ')
  }

  if (Error.stackTraceLimit === DEFAULT_LIMIT) Error.stackTraceLimit = CAPTURE_LIMIT
  Object.defineProperty(Error, 'prepareStackTrace', { value: format, writable: true, configurable: true })
}
