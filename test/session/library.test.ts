import { expect, test } from 'vitest'
import { createSession } from '../../src/index.ts'
import { isRunning } from '../support/cli.ts'
import { startSession } from '../support/session.ts'

test('a watching session reports a save once the new code is in effect', async () => {
  const session = await startSession({ 'lib.ts': 'export const f = () => 1' }, { watch: true })
  await session.evaluate(`import { f } from './lib.ts'`)
  const report = await session.edit('lib.ts', '1', '2')
  expect(report.changes).toEqual([{ file: 'lib.ts', name: 'f', action: 'rebound' }])
  expect(await session.evaluate('f()')).toBe('2')
})

test('an error arrives with its name, code, causes and place', async () => {
  const source = `export function f(): never {\n  throw Object.assign(new RangeError('a', { cause: new Error('b') }), { code: 'E' })\n}`
  const session = await startSession({ 'lib.ts': source })
  await expect(session.evaluate(`import { f } from './lib.ts'; f()`)).rejects.toMatchObject({
    name: 'RangeError',
    message: 'a',
    code: 'E',
    causes: ['Error: b'],
    stack: expect.stringContaining('lib.ts:2:'),
  })
})

test('closing fails what is running, and ends the process', async () => {
  const session = await startSession()
  const pid = Number(await session.evaluate('process.pid'))
  const failed = expect(session.evaluate('await new Promise(() => {})')).rejects.toThrow('has ended')
  await session.close()
  await failed
  expect(isRunning(pid)).toBe(false)
  await expect(session.evaluate('1')).rejects.toThrow('has ended')
})

test('host functions get and give copies, and their errors cross', async () => {
  const prices = new Map([['tea', 3]])
  const functions = {
    prices: async () => prices,
    refuse(why: string) {
      throw new TypeError(why)
    },
    leak: () => process.exit,
  }
  const session = await startSession({}, { sandbox: { functions } })
  expect(await session.evaluate(`(await prices()).set('jam', 4).size`)).toBe('2')
  expect(prices.size).toBe(1)
  await expect(session.evaluate(`await refuse('no')`)).rejects.toMatchObject({ name: 'TypeError', message: 'no' })
  await expect(session.evaluate('await leak()')).rejects.toThrow('could not be cloned')
})

test.each([
  [{ sandboxed: true }, 'Did you mean sandbox?'],
  [{ sandbox: { timeOut: 5 } }, 'Did you mean timeout?'],
  [{ sandbox: { functions: { a: 1 } } }, 'functions.a is not a function'],
  [{ sandbox: { memoryLimit: 1 } }, 'memory limit must be'],
  [{ watch: 'yes' }, 'watch must be'],
  [{ cwd: 'no/such/folder' }, 'There is no folder'],
])('%j is refused', async (options: any, message) => {
  await expect(createSession(options)).rejects.toThrow(message)
})
