import type * as T from 'oxc-parser'
import { placeOf } from '../code-frame.ts'
import { Fault } from '../fault.ts'
import type { FileSettings, SourceText } from '../ports.ts'
import { PROMPT_FILE, type Format } from '../shapes.ts'
import type { Node } from './ast.ts'
import { oxc } from './oxc.ts'

export interface Source extends SourceText {
  settings: FileSettings
}

export interface Parsed extends Source {
  program: T.Program
  format: Format
  typescript: boolean
}

function extensionOf(path: string): string {
  return path.endsWith(PROMPT_FILE) ? 'mts' : path.slice(path.lastIndexOf('.') + 1).toLowerCase()
}

export function isTypeScript(path: string): boolean {
  return ['ts', 'mts', 'cts', 'tsx'].includes(extensionOf(path))
}

/** Whether nothing but an ES module can be meant. */
export function mustBeModule({ path, settings }: Source): boolean {
  const extension = extensionOf(path)
  return extension.startsWith('m') || (settings.packageType === 'module' && !extension.startsWith('c'))
}

function syntaxFault(source: { path: string; text: string }, offset: number, message: string): Fault {
  return new Fault({ name: 'SyntaxError', message, ...placeOf(source.path, source.text, offset) })
}

export function parseText(text: string, lang: 'ts' | 'tsx' | 'js' | 'jsx', format: Format): T.ParseResult {
  return oxc().parseSync('source', text, { lang, sourceType: format, preserveParens: true, showSemanticErrors: true })
}

export function firstError(result: T.ParseResult): { message: string; offset: number } | undefined {
  const error = result.errors.find(({ severity }) => (severity as string) === 'Error')
  if (!error) return undefined
  // Of several labels, such as an opening brace and the token that fails to close it, the last is the fault.
  const offset = Math.max(0, ...error.labels.map(({ start }) => start))
  return { message: error.helpMessage ? `${error.message}. ${error.helpMessage}` : error.message, offset }
}

function isModuleStatement(statement: Node): boolean {
  if (statement.type === 'ImportDeclaration') return statement.importKind !== 'type'
  return statement.type.startsWith('Export')
}

/** Decides between ES module and CommonJS as Node does: by extension, then package.json, then syntax. */
export function parse(source: Source): Parsed {
  const { path, text } = source
  const extension = extensionOf(path)
  const typescript = isTypeScript(path)
  const lang = extension === 'tsx' ? 'tsx' : typescript ? 'ts' : extension === 'jsx' ? 'jsx' : 'js'
  const first = extension === 'cjs' ? 'commonjs' : 'module'
  const result = parseText(text, lang, first)
  const error = firstError(result)
  const settled = first === 'commonjs' || source.format === 'module' || mustBeModule(source)
  if (!error && (settled || result.program.body.some(isModuleStatement))) {
    return { ...source, program: result.program, format: first, typescript }
  }
  if (!settled) {
    const script = parseText(text, lang, 'commonjs')
    const scriptError = firstError(script)
    if (!scriptError && !script.program.body.some(isModuleStatement)) {
      return { ...source, program: script.program, format: 'commonjs', typescript }
    }
    // Top-level `await` or `import.meta`.
    if (!error) return { ...source, program: result.program, format: 'module', typescript }
    if (scriptError && scriptError.offset > error.offset) {
      throw syntaxFault(source, scriptError.offset, scriptError.message)
    }
  }
  throw syntaxFault(source, error!.offset, error!.message)
}
