import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, test } from 'vitest'
import { faultOf, openDisk } from './disk.ts'

describe('paths', () => {
  test.each([
    ['./a.ts', 'a.ts'],
    ['./a', 'a.ts'],
    ['./a.js', 'a.ts'],
    ['./view', 'view.tsx'],
    ['./view.js', 'view.tsx'],
    ['./view.jsx', 'view.tsx'],
    ['./m.mjs', 'm.mts'],
    ['./c.cjs', 'c.cts'],
    ['./data', 'data.json'],
    ['./user.service', 'user.service.ts'],
    ['./lib', 'lib/index.ts'],
    ['./lib/', 'lib/index.ts'],
    ['./both', 'both.ts'],
    ['./both/', 'both/index.ts'],
    ['./old', 'old/start.js'],
    ['./a.ts?fresh=1#top', 'a.ts'],
    ['./my café [id].ts', 'my café [id].ts'],
    ['./my%20caf%C3%A9%20[id].ts', 'my café [id].ts'],
    ['./c#/100%.ts', 'c#/100%.ts'],
    ['./alias.ts', 'a.ts'],
    ['./shortcut/index.js', 'lib/index.ts'],
  ])('%s is %s', (specifier, file) => {
    const scripts = ['a.ts', 'view.tsx', 'm.mts', 'c.cts', 'data.json', 'user.service.ts', 'lib/index.ts', 'both.ts']
    const others = ['both/index.ts', 'old/start.js', 'my café [id].ts', 'c#/100%.ts']
    const disk = openDisk({
      ...Object.fromEntries([...scripts, ...others].map((name) => [name, ''])),
      'old/package.json': { main: 'start' },
      'alias.ts': { link: 'a.ts' },
      shortcut: { link: 'lib' },
    })
    expect(disk.resolve(specifier)).toBe(`live ${file}`)
  })

  test('dots, absolute paths and file URLs', () => {
    const disk = openDisk({ 'lib/index.ts': '', 'lib.ts': '', 'a b.ts': '' })
    expect(disk.resolve('.', 'lib/x.ts')).toBe('live lib/index.ts')
    expect(disk.resolve('..', 'lib/deep/x.ts')).toBe('live lib/index.ts')
    expect(disk.resolve(disk.at('a b.ts'))).toBe('live a b.ts')
    expect(disk.resolve(pathToFileURL(disk.at('a b.ts')).href)).toBe('live a b.ts')
  })

  test('TypeScript gets the source beside compiled output, and JavaScript gets what Node would', () => {
    const disk = openDisk({ 'a.ts': '', 'a.js': '' })
    expect([disk.resolve('./a.js'), disk.resolve('./a')]).toEqual(['live a.ts', 'live a.ts'])
    expect([disk.resolve('./a.js', 'x.js'), disk.resolve('./a', 'x.cjs', 'require')]).toEqual([
      'live a.js',
      'live a.js',
    ])
  })

  test('files under node_modules and addons are left to Node', () => {
    const disk = openDisk({ 'node_modules/p/a.js': '', 'addon.node': '' })
    expect(disk.resolve('./node_modules/p/a.js')).toBe('package node_modules/p/a.js')
    expect(disk.resolve('./addon', 'a.cjs', 'require')).toBe('package addon.node')
  })
})

describe('packages', () => {
  const project = {
    'package.json': {
      name: 'app',
      exports: { './self': './src/self.js' },
      imports: { '#db': { require: './src/db.cjs', default: './src/db.js' }, '#lib/*': './src/*.js', '#dep': 'plain' },
    },
    'src/self.ts': '',
    'src/db.ts': '',
    'src/db.cjs': '',
    'node_modules/plain/package.json': { main: 'lib/main', module: 'bundlers.js' },
    'node_modules/plain/lib/main.js': '',
    'node_modules/plain/lib/main.ts': '',
    'node_modules/plain/bundlers.js': '',
    'node_modules/@s/dual/package.json': {
      exports: {
        '.': { types: './t.d.ts', browser: './b.js', import: './i.mjs', require: './r.cjs' },
        './*': './x/*.js',
      },
    },
    'node_modules/@s/dual/i.mjs': '',
    'node_modules/@s/dual/r.cjs': '',
    'node_modules/@s/dual/x/one.js': '',
    'node_modules/closed/package.json': { exports: './index.js' },
    'node_modules/closed/secret.js': '',
    'node_modules/broken/package.json': '{ "name": ',
    'node_modules/shared': { link: '../packages/shared' },
    'packages/shared/package.json': { exports: './src/index.ts' },
    'packages/shared/src/index.ts': '',
    'node_modules/legacy': { link: '../packages/legacy' },
    'packages/legacy/package.json': { main: 'src/main.js' },
    'packages/legacy/src/main.ts': '',
  }

  test.each([
    ['plain', 'import', 'package node_modules/plain/lib/main.js'],
    ['plain/bundlers', 'import', 'package node_modules/plain/bundlers.js'],
    ['@s/dual', 'import', 'package node_modules/@s/dual/i.mjs'],
    ['@s/dual', 'require', 'package node_modules/@s/dual/r.cjs'],
    ['@s/dual/one', 'import', 'package node_modules/@s/dual/x/one.js'],
    ['#db', 'import', 'live src/db.ts'],
    ['#db', 'require', 'live src/db.cjs'],
    ['#lib/self', 'import', 'live src/self.ts'],
    ['#dep', 'import', 'package node_modules/plain/lib/main.js'],
    ['app/self', 'import', 'live src/self.ts'],
    ['shared', 'import', 'live packages/shared/src/index.ts'],
    ['legacy', 'import', 'live packages/legacy/src/main.ts'],
    ['fs/promises', 'require', 'builtin node:fs/promises'],
    ['node:test', 'import', 'builtin node:test'],
    ['data:text/javascript,1', 'import', 'builtin data:text/javascript,1'],
  ] as const)('%s by %s', (specifier, mode, expected) => {
    expect(openDisk(project).resolve(specifier, 'src/main.ts', mode)).toBe(expected)
  })

  test.each([
    ['./nothing', 'import', 'ERR_MODULE_NOT_FOUND', /Cannot find module '.\/nothing' imported from .*main.ts/],
    ['./nothing', 'require', 'MODULE_NOT_FOUND', /Cannot find module '.\/nothing'/],
    ['@no/such/file', 'import', 'ERR_MODULE_NOT_FOUND', /Cannot find package '@no\/such'.*npm install @no\/such`/],
    ['plain/nothing', 'import', 'ERR_MODULE_NOT_FOUND', /correct the path/],
    ['closed/secret.js', 'import', 'ERR_PACKAGE_PATH_NOT_EXPORTED', /secret.js.*"exports"/],
    ['#nothing', 'import', 'ERR_PACKAGE_IMPORT_NOT_DEFINED', /#nothing.*"imports"/],
    ['broken', 'import', 'ERR_INVALID_PACKAGE_CONFIG', /broken\/package.json/],
    ['node:nothing', 'import', 'ERR_UNKNOWN_BUILTIN_MODULE', /node:nothing/],
    ['file://host/a.ts', 'import', 'ERR_INVALID_FILE_URL_HOST', /file:\/\/host/],
    ['', 'require', 'MODULE_NOT_FOUND', /Cannot find module ''/],
    ['./a\0b', 'import', 'ERR_MODULE_NOT_FOUND', /Cannot find module/],
  ] as const)('%j by %s fails with %s', (specifier, mode, code, message) => {
    const fault = faultOf(() => openDisk(project).resolve(specifier, 'src/main.ts', mode))
    expect(fault).toMatchObject({ code, message: expect.stringMatching(message) })
  })

  test('a package that is installed after a failure is found', () => {
    const disk = openDisk()
    expect(() => disk.resolve('late')).toThrow('npm install late')
    disk.write({ 'node_modules/late/index.js': '' })
    expect(disk.resolve('late')).toBe('package node_modules/late/index.js')
  })

  test("the kit is molt's own, whatever the project has installed", () => {
    const disk = openDisk({ 'node_modules/molt-repl/kit.js': '' })
    const path = join(import.meta.dirname, '../../dist/kit.js')
    expect(disk.files.resolve('molt-repl/kit', disk.at('main.ts'), 'import')).toEqual({ kind: 'package', path })
  })
})
