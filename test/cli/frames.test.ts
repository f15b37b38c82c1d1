// Node itself is the judge of where a stack frame points.
import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { runMolt } from '../support/cli.ts'
import { createProject } from '../support/project.ts'

const FAILING = [
  'fail()',
  'fail(1, 2)',
  'void (1 + fail())',
  'fail?.()',
  'fail`text`',
  'new fail()',
  'new Broken()',
  'new Broken',
  'Broken.make()',
  'api.go()',
  "api['go']()",
  'api?.go()',
  'api.value',
  'api.value = 1',
  'lib.fail()',
  'lib.api.go()',
  'same(fail)()',
  'same(fail())',
  'same(\n  fail(),\n)',
  '[1].map(fail)',
  'local()',
  'nothing()',
  'nothing.key',
  'api.missing()',
  'undeclared',
  'undeclared()',
  'const { key } = nothing',
  'for (const each of failing()) each',
  'class Child extends Broken { constructor() { super() } }; new Child()',
  'class Child extends Broken {}; new Child()',
  'class Holder { field = fail() }; new Holder()',
  'function optional(value = fail()) {}; optional()',
  'try { fail() } catch { fail() }',
  'try { fail() } finally { fail() }',
  'await later()',
  'await same(later())',
  'while (true) await later()',
]

const FILES = {
  'lib.mjs': `export function fail() { throw new Error() }
export const same = (value) => value
export const nothing = undefined
export const api = { go() { fail() }, get value() { return fail() }, set value(_) { fail() } }
export class Broken { constructor() { fail() } static make() { return new this() } }
export function* failing() { yield fail() }
export async function later() { await null; fail() }`,
  'main.mjs': `import { api, Broken, fail, failing, later, nothing, same } from './lib.mjs'
import * as lib from './lib.mjs'
const local = () => fail()
const show = (code, { stack }) => console.log(JSON.stringify(code), stack.match(/\\w+\\.mjs:\\d+:\\d+/g).join(' '))
${FAILING.map((code) => `try { await (async () => { ${code} })() } catch (error) { show(${JSON.stringify(code)}, error) }`).join('\n')}`,
}

test.each([
  ['Node', []],
  ['the sandbox', ['--sandbox']],
])('in %s, frames have the lines and columns that plain Node gives', async (_, flags) => {
  const project = createProject(FILES)
  const expected = execFileSync(process.execPath, ['main.mjs'], { cwd: project.folder, encoding: 'utf8' })
  expect(expected.trimEnd().split('\n')).toHaveLength(FAILING.length)
  expect((await runMolt(project, ['run', ...flags, 'main.mjs'])).stdout).toBe(expected)
})
