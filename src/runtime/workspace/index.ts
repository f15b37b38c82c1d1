// The kernel's one way to the disk and the compiler. Only plain data crosses it, so it also reaches into an isolate.
import { analyse } from '../compile/analysis.ts'
import { fragmentCode, plainText } from '../compile/fragments.ts'
import { Hasher } from '../compile/hasher.ts'
import { promptText } from '../compile/input-state.ts'
import { moduleCode } from '../compile/module-code.ts'
import type { Source } from '../compile/parse.ts'
import { Fault } from '../fault.ts'
import type { Answer, FileSettings, Files, SourceText, Workspace } from '../ports.ts'
import { PROMPT_FILE, type ModuleCode } from '../shapes.ts'
import { Analyses } from './analyses.ts'
import { cacheKey } from './cache-key.ts'
import { guardNesting, tooDeep } from './nesting.ts'
import { sourceMapUrl } from './source-map.ts'

export type { Workspace }

function answer<T>(attempt: () => T): Answer<T> {
  try {
    return { value: attempt() }
  } catch (error) {
    if (error instanceof Fault) return { fault: error.diagnostic }
    throw error
  }
}

/** The parser hands over its tree as one string, and strings have a limit. */
function tooLarge(path: string): Fault {
  const message = `${path} has too much code to compile. Split it, or move data to a JSON file.`
  return new Fault({ name: 'RangeError', message, file: path })
}

export function createWorkspace(files: Files, options: { cwd: string; sandboxed: boolean }): Workspace {
  const analyses = new Analyses()
  /** Running code keeps the settings that it was first compiled with. */
  const settingsByPath = new Map<string, FileSettings>()

  function settingsFor(path: string, fresh: boolean): FileSettings {
    if (fresh || !settingsByPath.has(path)) {
      const isPrompt = path.endsWith(PROMPT_FILE)
      settingsByPath.set(path, isPrompt ? promptSettings(path) : files.settingsFor(path))
    }
    return settingsByPath.get(path)!
  }

  /** The prompt must work beside a broken tsconfig.json. */
  function promptSettings(path: string): FileSettings {
    const found = answer(() => files.settingsFor(`${path}.ts`))
    const jsx = { runtime: 'automatic', importSource: 'react' } as const
    if ('value' in found) return found.value
    return { experimentalDecorators: false, useDefineForClassFields: true, keepUnusedImports: true, jsx }
  }

  function compiling<T>(text: SourceText, compile: (source: Source) => T): T {
    const { path } = text
    try {
      return compile({ ...text, settings: settingsFor(path, false) })
    } catch (error) {
      if ((error as { code?: unknown }).code === 'GenericFailure') throw tooLarge(path)
      throw error instanceof RangeError && error.message.includes('call stack') ? tooDeep(path) : error
    }
  }

  function compile(path: string, text: string): ModuleCode {
    const key = cacheKey(path, text, settingsFor(path, true))
    const cached = files.cache.get(key)
    if (cached !== undefined) {
      const split = cached.indexOf('\n')
      return { ...(JSON.parse(cached.slice(0, split)) as ModuleCode), code: cached.slice(split + 1) }
    }
    const chunkKey = new Hasher().add(key).digest()
    guardNesting({ path, text })
    const compiled = compiling({ path, text }, (source) => moduleCode(analyse(source), chunkKey))
    files.cache.set(key, `${JSON.stringify({ ...compiled, code: '' })}\n${compiled.code}`)
    return compiled
  }

  return {
    resolve: (specifier, importer, mode) => answer(() => files.resolve(specifier, importer, mode)),
    read: (path, watch) => answer(() => files.read(path, watch)),
    list: (folder) => answer(() => files.list(folder)),
    compile: (path, text) => answer(() => compile(path, text)),
    outline: (text) => answer(() => compiling(text, (source) => analyses.outline(source))),
    fragment: (text, request) =>
      answer(() => compiling(text, (source) => fragmentCode(analyses.covering(source, request.piece.id), request))),
    plainText: (text, id) => answer(() => compiling(text, (source) => plainText(analyses.covering(source, id), id))),
    promptText: (code) => answer(() => (guardNesting({ path: PROMPT_FILE, text: code }), promptText(code))),
    sourceMapUrl: (source, chunk) => answer(() => sourceMapUrl(source, chunk)),
    isSandboxed: () => options.sandboxed,
  }
}
