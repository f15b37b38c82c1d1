import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { openSession, type TestSession } from '../support/session.ts'

function packageOf(name: string, manifest: object, files: Record<string, string>) {
  const entries = Object.entries({ 'package.json': JSON.stringify({ name, ...manifest }), ...files })
  return Object.fromEntries(entries.map(([file, text]) => [`node_modules/${name}/${file}`, text]))
}

const counter = (version: string) => `let count: number = 0
export { count }
export function next(): string { return '${version} ' + ++count }
export const label = '${version}'`

let session: TestSession
beforeAll(async () => {
  session = await openSession({
    'package.json': '{ "type": "module" }',
    ...packageOf(
      'dual',
      { exports: { import: './esm.mjs', require: './cjs.cjs' } },
      {
        'esm.mjs': "export const kind = 'esm'; export let calls = 0; export const call = () => void calls++",
        'cjs.cjs': "exports.kind = 'cjs'",
      },
    ),
    ...packageOf('classic', {}, { 'index.js': 'exports.named = 1; exports.default = 2' }),
    ...packageOf('slow', { type: 'module', main: 'index.js' }, { 'index.js': 'export const ready = await 7' }),
    ...packageOf('broken', {}, { 'index.js': "throw new RangeError('cannot start')" }),
    ...packageOf('ticking', {}, { 'index.js': 'exports.timer = setInterval(() => {}, 1e9)' }),
    ...packageOf('requirer', {}, { 'index.js': 'exports.load = (path) => require(path)' }),
    ...packageOf(
      'importer',
      { type: 'module', main: 'index.js' },
      {
        'index.js': 'export const load = (path) => import(path)',
        'static.js': "export { next, label } from '../../static.ts'",
      },
    ),
    'imported.ts': counter('v1'),
    'required.ts': counter('v1'),
    'static.ts': counter('v1'),
    'waiting.ts': 'export const value: number = await 5',
    'throwing.ts': "throw new RangeError('bad plugin')",
    'config.cjs': 'module.exports = { list: [] }',
    'clock.ts': "export const { timer } = await import('ticking'), version = 1",
  })
  await session.evaluate("import { load as importIt } from 'importer'; import { load as requireIt } from 'requirer'")
})
afterAll(() => session.close())

const pathOf = (file: string) => JSON.stringify(session.project.path(file))

describe('a package', () => {
  test('is chosen by its conditions, and has live bindings', async () => {
    await session.evaluate("import { kind, calls, call } from 'dual'; call()")
    expect(await session.value("[kind, calls, require('dual').kind]")).toEqual(['esm', 1, 'cjs'])
  })

  test('in CommonJS has its named exports, and is one instance for `import` and `require`', async () => {
    await session.evaluate("import * as classic from 'classic'")
    expect(await session.value("[classic.named, classic.default === require('classic')]")).toEqual([1, true])
  })

  test('may use top-level await', async () => {
    expect(await session.value("(await import('slow')).ready")).toBe(7)
  })

  test('that throws gives its own error', async () => {
    await expect(session.evaluate("import 'broken'")).rejects.toMatchObject({ name: 'RangeError' })
  })

  test('keeps its timers when the statement that loaded it is edited', async () => {
    await session.evaluate("import { timer } from './clock.ts'")
    await session.edit('clock.ts', "await import('ticking')", "{ ...(await import('ticking')).default }")
    expect(await session.value('timer._destroyed')).toBe(false)
  })
})

describe('a live file that a package loads', () => {
  test('with `import()` is the same instance, with or without a query', async () => {
    await session.evaluate(`const theirs = await importIt(${pathOf('imported.ts')})`)
    await session.evaluate("import * as ours from './imported.ts'; ours.next()")
    await session.save({ 'imported.ts': counter('v2') })
    expect(await session.value('[theirs === ours, theirs.next(), theirs.count]')).toEqual([true, 'v2 2', 2])
    expect(await session.value(`ours === await importIt(${pathOf('imported.ts')} + '?t=1')`)).toBe(true)
  })

  test('with `require` is the same instance', async () => {
    await session.evaluate("import { next } from './required.ts'; next()")
    await session.evaluate(`const required = requireIt(${pathOf('required.ts')})`)
    await session.save({ 'required.ts': counter('v2') })
    expect(await session.value('[required.next(), required.label]')).toEqual(['v2 2', 'v2'])
  })

  test('with a static `import` is the same instance', async () => {
    await session.evaluate("const viaPackage = await importIt('./static.js'); viaPackage.next()")
    await session.save({ 'static.ts': counter('v2') })
    expect(await session.value("[(await import('./static.ts')).next(), viaPackage.label]")).toEqual(['v2 2', 'v2'])
  })

  test('may be CommonJS', async () => {
    const path = pathOf('config.cjs')
    const all = `[require(${path}), requireIt(${path}), (await importIt(${path})).default]`
    expect(await session.value(`new Set(${all}).size`)).toBe(1)
  })

  test('may use top-level await', async () => {
    expect(await session.value(`(await importIt(${pathOf('waiting.ts')})).value`)).toBe(5)
  })

  test('may throw, and loads once it is mended', async () => {
    const load = `(await importIt(${pathOf('throwing.ts')})).mended`
    await expect(session.evaluate(load)).rejects.toMatchObject({ name: 'RangeError', message: 'bad plugin' })
    await session.save({ 'throwing.ts': 'export const mended: boolean = true' })
    expect(await session.value(load)).toBe(true)
  })

  test('and that is missing fails as in Node', async () => {
    const code = await session.value(`await importIt(${pathOf('absent.js')}).catch((error) => error.code)`)
    expect(code).toBe('ERR_MODULE_NOT_FOUND')
  })
})
