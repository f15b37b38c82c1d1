import { expect, test } from 'vitest'
import { reloadText } from '../../src/repl/report-text.ts'
import { startSession } from '../support/session.ts'

async function imported(text: string, more = {}) {
  const session = await startSession({ 'm.ts': text, ...more })
  await session.evaluate("import * as m from './m.ts'")
  return session
}

test('a save that replaces or renames an object says that its state is left behind', async () => {
  const session = await imported('export const jobs = new Array(1), LIMIT = 1')
  expect((await session.edit('m.ts', 'LIMIT = 1', 'LIMIT = 2')).leftBehind).toEqual([])
  await session.evaluate("m.jobs.push('first')")
  const replaced = await session.edit('m.ts', 'Array(1)', 'Array(2)')
  expect(reloadText(replaced, false)).toContain('state left behind in the old jobs; .undo brings it back')
  await session.evaluate("m.jobs.push('second')")
  expect((await session.edit('m.ts', 'jobs', 'tasks')).leftBehind).toEqual(['jobs'])
})

const FILL = 'm.db.users.set(7, 7)'
test.each([
  [
    'an assigned variable',
    'export let db\ntry { db = new Map() } catch { void 1 }',
    'm.db.set(7, 7)',
    'void 1',
    'void 2',
    ['db'],
  ],
  [
    'a frozen holder',
    'export const db = Object.freeze({ users: new Map() })',
    FILL,
    '{ users',
    '{ posts: 0, users',
    ['db'],
  ],
  [
    'frozen symbols',
    'export const State = Object.freeze({ idle: Symbol() })',
    '0',
    '{ idle',
    '{ busy: 1, idle',
    ['State'],
  ],
  ['a replaced property', 'export const db = { users: [1] }', 'm.db.users.push(1)', '[1]', '[2]', ['db.users']],
  ['a renamed property', 'export const db = { users: new Map() }', FILL, 'users', 'accounts', ['db.users']],
  ['a replaced static field', 'export class db { static users = new Map() }', FILL, 'Map', 'Set', ['db.users']],
  ['a renamed static field', 'export class db { static users = new Map() }', FILL, 'users', 'all', ['db.users']],
  [
    'an undeclared field',
    'class A { constructor() { this.items = [] } }\nexport const a = new A()',
    '0',
    'items',
    'rows',
    ['A.items'],
  ],
  ['a symbol', "export const KEY = Symbol('a')", '0', "'a'", "'b'", ['KEY']],
  ['a list that was reordered', "export const list = ['a', 'b']", 'm.list.reverse()', "'b'", "'c'", ['list']],
  ['a list as it was written', "export const list = [{ id: 'a' }, new Set([2]), () => 3]", '0', "'a'", "'c'", []],
  ['a regular expression', 'export const pattern = /a/', '0', '/a/', '/b/', []],
  ['frozen primitives', 'export const SIZES = Object.freeze({ small: 2 * 3 })', '0', 'small', 'tiny', []],
  [
    'a property that names another object',
    'const a = new Map(), b = {}\nexport const db = { users: a }',
    FILL,
    ': a',
    ': b',
    [],
  ],
  ['a migration', 'export let db = new Map()\n// more', 'm.db.set(7, 7)', '// more', 'db = new Map(db)', []],
])('what an edit leaves behind of %s is named', async (_name, text, use, from, to, names) => {
  const session = await imported(text)
  await session.evaluate(use)
  expect((await session.edit('m.ts', from, to)).leftBehind).toEqual(names)
})

test('a file that a copy takes over from is named when its last import goes, and not when it is deleted', async () => {
  const store = 'export let items = 0'
  const session = await imported("export { items } from './a.ts'", { 'a.ts': store })
  const repointed = await session.save({ 'b.ts': store, 'm.ts': "export { items } from './b.ts'" })
  expect(repointed.leftBehind).toEqual(['a.ts'])
  expect((await session.save({ 'a.ts': null })).leftBehind).toEqual([])
})

test('deleting an import that is still used is named', async () => {
  const session = await imported("import { a } from './a.ts'\nexport const f = () => a", {
    'a.ts': 'export const a = 1',
  })
  const { changes } = await session.edit('m.ts', "import { a } from './a.ts'", '')
  expect(changes).toEqual([{ file: 'm.ts', name: 'import a', action: 'removed' }])
})

test('an undo takes back the warnings of the reload that it undoes', async () => {
  const session = await imported('export class P { constructor(public limit: number) {} }')
  await session.evaluate('const p = new m.P(1)')
  expect((await session.edit('m.ts', 'limit', 'cap')).stale).toMatchObject([{ name: 'P.cap' }])
  await session.evaluate('.undo')
  expect(await session.evaluate('.status')).not.toContain('P.cap')
})

test('a namespace is listed and completed by its exports', async () => {
  const session = await imported('export const answer = 42')
  expect(await session.evaluate('.vars')).toContain('answer: 42')
  expect(JSON.stringify(await session.complete('m.ans'))).toContain('answer')
})
