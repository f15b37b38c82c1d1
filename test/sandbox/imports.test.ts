// The project is the folder `app`. Every secret lies beside it, in the same temporary folder.
import { mkdirSync, symlinkSync } from 'node:fs'
import { dirname } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { Project } from '../support/project.ts'
import { openSession, startSession, type TestSession } from '../support/session.ts'

const SECRET = 'hunter2'
const manifest = (fields: object) => JSON.stringify({ type: 'module', ...fields })

let disk: Project
let session: TestSession

function link(from: string, to: string) {
  mkdirSync(dirname(disk.path(from)), { recursive: true })
  symlinkSync(disk.path(to), disk.path(from), 'junction')
}

beforeAll(async () => {
  disk = new Project({
    'secret.json': `"${SECRET}"`,
    'secret.txt': `${SECRET} and more`,
    'private/index.js': `export default '${SECRET}'`,
    'app-old/index.js': `export default '${SECRET}'`,
    'node_modules/hoisted/package.json': manifest({ main: 'index.js' }),
    'node_modules/hoisted/index.js': `export default 'hoisted'`,
    'store/node_modules/stored/package.json': manifest({ main: 'index.js' }),
    'store/node_modules/stored/index.js': `export { default } from 'sibling'`,
    'store/node_modules/sibling/index.js': `module.exports = 'stored'`,
    'app/tsconfig.json': JSON.stringify({ compilerOptions: { paths: { '@up/*': ['../*'] } } }),
    'app/.env': `KEY=${SECRET} !`,
    'app/lib/own.ts': `export default 'own' as string`,
    'app/data.json': '"data"',
    'app/load.cjs': 'module.exports = (id) => require(id)',
    'app/linked-manifest/index.js': 'export default 1',
    'app/node_modules/plain/index.js': `module.exports = process.env.NODE_ENV ?? require('./part')`,
    'app/node_modules/plain/part.js': `module.exports = 'plain'`,
    'app/node_modules/two-builds/package.json': manifest({ exports: { node: './node.js', default: './any.js' } }),
    'app/node_modules/two-builds/node.js': `export { default } from 'node:os'`,
    'app/node_modules/two-builds/any.js': `export default 'portable'`,
    'app/node_modules/mapped/package.json': JSON.stringify({ browser: { fs: false, './node.js': './any.js' } }),
    'app/node_modules/mapped/index.js': `module.exports = [require('fs'), require('./node')]`,
    'app/node_modules/mapped/node.js': `module.exports = require('os')`,
    'app/node_modules/mapped/any.js': `module.exports = self === globalThis`,
    'app/node_modules/maps-out/package.json': JSON.stringify({ browser: { os: './link.js' } }),
    'app/node_modules/maps-out/index.js': `module.exports = require('os')`,
    'private/node_modules/a.js': `export default '${SECRET}'`,
    'app/node_modules/needs-node/index.js': `module.exports = require('fs')`,
    'app/node_modules/reaches-out/package.json': manifest({ main: '../../../private/index.js' }),
    'app/node_modules/native/package.json': JSON.stringify({ main: 'addon.node' }),
    'app/node_modules/native/addon.node': SECRET,
  })
  link('app/link.json', 'secret.json')
  link('app/env.js', 'app/.env')
  link('app/folder', 'private')
  link('app/inner', 'app/lib')
  link('app/linked-manifest/package.json', 'secret.txt')
  link('app/node_modules/maps-out/link.js', 'private/node_modules/a.js')
  link('app/node_modules/linked', 'private')
  link('app/node_modules/linked-manifest/package.json', 'secret.txt')
  link('app/node_modules/stored', 'store/node_modules/stored')
  session = await openSession({}, { cwd: disk.path('app'), sandbox: true })
  await session.evaluate(`import load from './load.cjs'`)
})
afterAll(async () => {
  await session.close()
  disk.remove()
})

/** All that the program can learn from the error that `code` throws. */
function refusalOf(code: string): Promise<string> {
  const described = `(error) => JSON.stringify(Reflect.ownKeys(error).map((key) => error[key]))`
  return session.value(`await (async () => ${code})().then(() => 'no error', ${described})`)
}

async function expectForbidden(specifier: string, reason = 'The sandbox forbids') {
  for (const call of ['import', 'load']) {
    const refusal = await refusalOf(`${call}(${JSON.stringify(specifier)})`)
    expect(refusal, call).toContain(reason)
    expect(refusal, call).not.toContain(SECRET)
  }
}

test.each([
  ['./lib/own.ts', 'own'],
  ['./inner/own.ts', 'own'],
  ['./data.json', 'data'],
  ['plain', 'plain'],
  ['two-builds', 'portable'],
  ['mapped', [{}, true]],
  ['hoisted', 'hoisted'],
  ['stored', 'stored'],
])('%s can be imported', async (specifier, value) => {
  expect(await session.value(`(await import('${specifier}')).default`)).toEqual(value)
})

describe('the sandbox forbids', () => {
  test.each([
    'node:fs',
    'child_process',
    'needs-node',
    'native',
    '../secret.json',
    './lib/../../secret.json',
    '../app-old/index.js',
    './link.json',
    './folder/index.js',
    'linked',
    'reaches-out',
    'plain/../../../secret.json',
    '@up/secret.json',
    './.env',
    './env.js',
  ])('%s', (specifier) => expectForbidden(specifier))

  test('a browser field that leads outside', () => expectForbidden('maps-out', 'outside'))

  test('an absolute path and a file URL', async () => {
    await expectForbidden(disk.path('secret.json'))
    await expectForbidden(pathToFileURL(disk.path('secret.json')).href)
  })

  test('a path whose dots are percent-encoded', async () => {
    expect(await refusalOf(`import('./%2e%2e/secret.json')`)).toContain('The sandbox forbids')
  })

  test('a folder of implementations outside the project', async () => {
    await session.evaluate(`import { contract, implementations } from 'molt-repl/kit'`)
    expect(await refusalOf(`implementations(contract('Any', []), '../private')`)).toContain('The sandbox forbids')
  })

  test('a missing file outside in the same words as one that exists', () => expectForbidden('../missing.json'))
})

test.each(['./linked-manifest/index.js', 'linked-manifest'])('the fault in %s does not quote a linked file', (path) =>
  expectForbidden(path, 'Cannot'),
)

test('a reload that imports from outside is rejected, and the old code goes on', async () => {
  const session = await startSession({ 'a.ts': 'export const f = () => 1' }, { sandbox: true })
  await session.evaluate(`import { f } from './a.ts'`)
  const secret = JSON.stringify(disk.path('secret.json'))
  const report = await session.trySave({ 'a.ts': `import secret from ${secret}\nexport const f = () => secret` })
  expect(report).toMatchObject({ ok: false, error: { file: 'a.ts', line: 1, code: 'ERR_ACCESS_DENIED' } })
  expect(await session.evaluate('f()')).toBe('1')
})

test('real packages run', async () => {
  const cwd = fileURLToPath(new URL('../..', import.meta.url))
  const session = await startSession({}, { cwd, sandbox: true })
  await session.evaluate(`import { z } from 'zod'; import { firstValueFrom, map, timer } from 'rxjs-new'`)
  expect(await session.value(`z.object({ site: z.url() }).safeParse({ site: 'https://a.example' }).success`)).toBe(true)
  expect(await session.value('await firstValueFrom(timer(1).pipe(map((n) => n + 1)))')).toBe(1)
})
