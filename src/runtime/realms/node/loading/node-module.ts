// The parts of Node's CommonJS loader that its types leave out. Every loader of TypeScript leans on the same ones.
import { dirname, extname, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { COMPILED_EXTENSIONS } from '../../../kernel/paths.ts'

export interface NodeModule extends NodeJS.Module {
  load(filename: string): void
  _compile(source: string, filename: string, format?: 'module'): unknown
}

interface ModuleClass {
  new (id: string, parent?: NodeJS.Module): NodeModule
  prototype: NodeModule
  _cache: Record<string, NodeModule | undefined>
  _extensions: Record<string, (module: NodeModule, filename: string) => void>
  _nodeModulePaths(folder: string): string[]
}

export const modules = process.getBuiltinModule('node:module')
export const Module = modules as unknown as ModuleClass

const LIVE_EXTENSIONS = [...COMPILED_EXTENSIONS, '.js', '.mjs', '.cjs', '.json']

/** Molt's own chunks, which are outside `node_modules` in a checkout. */
export const ownFolder = dirname(fileURLToPath(import.meta.url)) + sep

export function isLivePath(path: string): boolean {
  return (
    !path.includes(`${sep}node_modules${sep}`) && !path.startsWith(ownFolder) && LIVE_EXTENSIONS.includes(extname(path))
  )
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code
}
