import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { parseSync } from 'oxc-parser'
import { expect, test } from 'vitest'

const SOURCE = join(import.meta.dirname, '../src')

/** From the top down. A layer imports only from those below it, and all may import the files directly in `runtime`. */
const LAYERS = [
  'cli',
  'index.ts',
  'repl',
  'runtime/session',
  'runtime/realms',
  'runtime/kernel',
  'runtime/workspace',
  'runtime/files',
  'runtime/compile',
  'runtime/plan',
  'kit',
  'runtime',
]

/** The isolate carries the session's half that lives beside the kernel. */
const isCarried = (file: string, target: string) =>
  file.startsWith('runtime/realms/isolate') && target.startsWith('runtime/session/')

const imports = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.ts') || file.endsWith('.tsx'))
  .flatMap((file) => {
    const text = readFileSync(join(SOURCE, file), 'utf8')
    const { staticImports, staticExports, dynamicImports } = parseSync(file, text).module
    const specifiers = [
      ...staticImports.map(({ moduleRequest }) => moduleRequest.value),
      ...staticExports.flatMap(({ entries }) => entries.flatMap(({ moduleRequest }) => moduleRequest?.value ?? [])),
      ...dynamicImports.map(({ moduleRequest: { start, end } }) => text.slice(start + 1, end - 1)),
    ]
    return specifiers.map((it) => ({
      file,
      target: it.startsWith('.') ? join(dirname(file), it) : it,
      isOwn: it.startsWith('.'),
    }))
  })

const depthOf = (path: string) => LAYERS.findIndex((layer) => path === layer || path.startsWith(`${layer}/`))

test('imports flow one way between the layers', () => {
  const own = imports.filter(({ isOwn, file, target }) => isOwn && !target.startsWith('..') && !isCarried(file, target))
  expect(own.length).toBeGreaterThan(500)
  expect(own.filter(({ file, target }) => depthOf(target) < depthOf(file))).toEqual([])
})

test('the kernel imports only itself, the planner and what all layers share, so that it can run in an isolate', () => {
  const allowed = ['runtime/kernel', 'runtime/plan', 'runtime'].map((layer) => LAYERS.indexOf(layer))
  const inIsolate = imports.filter(({ file }) => allowed.includes(depthOf(file)))
  expect(inIsolate.length).toBeGreaterThan(100)
  expect(inIsolate.filter(({ isOwn, target }) => !isOwn || !allowed.includes(depthOf(target)))).toEqual([])
})
