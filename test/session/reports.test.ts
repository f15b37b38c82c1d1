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
  const replaced = await session.edit('m.ts', 'Array(1)', 'Array(2)')
  expect(reloadText(replaced, false)).toContain('state left behind in the old jobs; .undo brings it back')
  expect((await session.edit('m.ts', 'jobs', 'tasks')).leftBehind).toEqual(['jobs'])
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
