import { expect, test } from 'vitest'
import { startSession } from '../support/session.ts'

const ids = Array.from({ length: 1500 }, (_, id) => id)

test('an import that is interrupted while its files are being read leaves none of them half loaded', async () => {
  const session = await startSession({
    ...Object.fromEntries(ids.map((id) => [`m${id}.ts`, `export const value = ${id}`])),
    'index.ts': ids.map((id) => `export { value as v${id} } from './m${id}.ts'`).join('\n'),
  })
  const stop = session.on('progress', () => (stop(), void session.interrupt()))
  await session.evaluate("import './index.ts'").catch((error) => expect(error.message).toContain('interrupted'))
  await session.evaluate("import { v0, v1499 } from './index.ts'")
  expect(await session.value('[v0, v1499]')).toEqual([0, 1499])
})
