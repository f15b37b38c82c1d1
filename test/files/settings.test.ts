import { expect, test } from 'vitest'
import { faultOf, openDisk, type Tree } from './disk.ts'

function settingsOf(tree: Tree, file = 'src/a.ts') {
  const disk = openDisk(tree)
  return disk.files.settingsFor(disk.at(file))
}

test('without configuration, code means what it does in JavaScript', () => {
  expect(settingsOf({})).toEqual({
    experimentalDecorators: false,
    useDefineForClassFields: true,
    keepUnusedImports: false,
    jsx: { runtime: 'classic', factory: 'React.createElement', fragment: 'React.Fragment' },
  })
})

test.each([
  [{ experimentalDecorators: true }, { experimentalDecorators: true }],
  [{ target: 'ES2020' }, { useDefineForClassFields: false }],
  [{ target: 'ES5' }, { useDefineForClassFields: false }],
  [{ target: 'ES2022' }, { useDefineForClassFields: true }],
  [{ target: 'ESNext', useDefineForClassFields: false }, { useDefineForClassFields: false }],
  [{ verbatimModuleSyntax: true }, { keepUnusedImports: true }],
  [{ jsx: 'react-jsx', jsxImportSource: 'preact' }, { jsx: { runtime: 'automatic', importSource: 'preact' } }],
  [{ jsx: 'react', jsxFactory: 'h', jsxFragmentFactory: 'F' }, { jsx: { factory: 'h', fragment: 'F' } }],
])('%j gives %j', (compilerOptions, expected) => {
  expect(settingsOf({ 'tsconfig.json': { compilerOptions } })).toMatchObject(expected)
})

test('extends follows files and packages, with comments, trailing commas and a byte-order mark', () => {
  const settings = settingsOf({
    'tsconfig.json': '\uFEFF{ // ours\n "extends": ["@acme/config/base.json", "./config/local"], }',
    'config/local.json': { compilerOptions: { target: 'es2019' } },
    'node_modules/@acme/config/base.json': { compilerOptions: { target: 'esnext', experimentalDecorators: true } },
  })
  expect(settings).toMatchObject({ experimentalDecorators: true, useDefineForClassFields: false })
})

test('a file takes the nearest configuration, or the referenced project that includes it', () => {
  const tree = {
    'package.json': { type: 'module' },
    'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
    'tsconfig.app.json': { include: ['src'], compilerOptions: { experimentalDecorators: true } },
    'src/old/package.json': {},
    'src/old/tsconfig.json': {},
  }
  expect(settingsOf(tree)).toMatchObject({ packageType: 'module', experimentalDecorators: true })
  expect(settingsOf(tree, 'tools/a.ts')).toMatchObject({ packageType: 'module', experimentalDecorators: false })
  expect(settingsOf(tree, 'src/old/a.ts')).toMatchObject({ packageType: undefined, experimentalDecorators: false })
})

test('paths are relative to the file that sets them, come before packages, and do not apply inside packages', () => {
  const disk = openDisk({
    'tsconfig.json': { extends: './config/base.json' },
    'config/base.json': { compilerOptions: { paths: { '@/*': ['../none/*', '../src/*'], dep: ['../src/a.ts'] } } },
    'src/a.ts': '',
    'src/lib/index.ts': '',
    'node_modules/dep/index.js': '',
  })
  expect(['@/a.js', '@/lib', 'dep'].map((specifier) => disk.resolve(specifier))).toEqual([
    'live src/a.ts',
    'live src/lib/index.ts',
    'live src/a.ts',
  ])
  expect(disk.resolve('dep', 'node_modules/other/index.js')).toBe('package node_modules/dep/index.js')
})

test('baseUrl makes folders importable by name', () => {
  const disk = openDisk({ 'tsconfig.json': { compilerOptions: { baseUrl: 'src' } }, 'src/lib/a.ts': '' })
  expect(disk.resolve('lib/a')).toBe('live src/lib/a.ts')
})

test('emitDecoratorMetadata gets one notice', () => {
  const disk = openDisk({ 'tsconfig.json': { compilerOptions: { emitDecoratorMetadata: true } } })
  for (const name of ['a.ts', 'b.ts']) disk.files.settingsFor(disk.at(name))
  expect(disk.notices).toEqual([expect.stringMatching(/^tsconfig.json sets emitDecoratorMetadata.*not honoured/)])
})

test.each([
  ['tsconfig.json', '{ "extends": "./none.json" }', /tsconfig.json.*none.json/],
  ['package.json', '{ "type": ', /Invalid package config.*package.json/],
])('a broken %s is named, and mending it brings back the files that it held up', async (name, text, message) => {
  const disk = openDisk({ [name]: text, 'a.ts': 'a' })
  await disk.watch('a.ts')
  expect(faultOf(() => disk.files.settingsFor(disk.at('a.ts'))).message).toMatch(message)
  disk.write({ [name]: `{${' '.repeat(30)}}` })
  expect(await disk.next()).toEqual({ 'a.ts': 'a' })
  expect(disk.notices).toEqual([])
})

test('an edit to an extended configuration is announced, and a new alias takes effect', async () => {
  const disk = openDisk({ 'tsconfig.json': { extends: './base.json' }, 'base.json': {}, 'src/a.ts': 'a' })
  expect(() => disk.resolve('@/a')).toThrow("Cannot find module '@/a'")
  await disk.watch()
  disk.write({ 'base.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } } })
  expect(await disk.next()).toEqual({ 'src/a.ts': 'a' })
  expect(disk.notices).toEqual([expect.stringMatching(/^base.json changed.*restart/)])
})
