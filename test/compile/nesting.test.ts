import { expect, test } from 'vitest'
import { startSession } from '../support/session.ts'

const LEVELS = 100_000

test.each([
  ['brackets', `export default ${'['.repeat(LEVELS)}${']'.repeat(LEVELS)}`],
  ['operators', `export default ${'!'.repeat(LEVELS)}1`],
  ['arrows', `export default ${'a =>\n'.repeat(LEVELS)}1`],
  ['branches', `export let a\n${'if (a) { a = 1; } else '.repeat(LEVELS)}{}`],
])('a file with too many levels of %s is refused, and the session keeps its state', async (_, text) => {
  const session = await startSession({ 'deep.ts': text })
  await session.evaluate('const kept = 1')
  await expect(session.evaluate("import './deep.ts'")).rejects.toThrow(/deep\.ts is nested too deeply/)
  expect(await session.value('kept')).toBe(1)
})
