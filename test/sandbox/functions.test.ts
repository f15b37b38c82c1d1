import { afterAll, beforeAll, expect, test } from 'vitest'
import { MAX_PENDING_FUNCTION_CALLS } from '../../src/runtime/realms/isolate/limits.ts'
import { openSession, startSession, type TestSession } from '../support/session.ts'

const settings = { retries: 3 }
const received: unknown[] = []
const functions = {
  add: (a: number, b: number) => a + b,
  getSettings: async () => settings,
  keep: (value: unknown) => (received.push(value), value),
  fail() {
    throw new RangeError('Out of stock')
  },
  leak: () => ({ call: () => 1 }),
}

let session: TestSession

beforeAll(async () => {
  session = await openSession({}, { sandbox: { functions } })
})
afterAll(() => session.close())

test('a host function is an async global', async () => {
  expect(await session.value('[add.name, add(1, 2) instanceof Promise, await add(1, 2)]')).toEqual(['add', true, 3])
})

test('a result is a copy', async () => {
  await session.evaluate('(await getSettings()).retries = 0')
  expect(settings.retries).toBe(3)
  expect(await session.value('(await getSettings()).constructor === Object')).toBe(true)
})

test('arguments are copied at the call, with their types', async () => {
  await session.evaluate(
    'const list = [new Map([[1n, new Date(0)]]), new Uint8Array([1])], call = keep(list); list.pop()',
  )
  expect(await session.evaluate('await call')).toBe(
    '[ Map(1) { 1n => 1970-01-01T00:00:00.000Z }, Uint8Array(1) [ 1 ] ]',
  )
  expect(received.at(-1)).toEqual([new Map([[1n, new Date(0)]]), new Uint8Array([1])])
})

test('bytes bring none of the memory around them', async () => {
  const session = await startSession(
    {},
    { sandbox: { functions: { bytes: () => Buffer.from('secret!').subarray(6) } } },
  )
  expect(await session.value('[...new Uint8Array((await bytes()).buffer)]')).toEqual([33])
})

test("an error crosses without the host's stack", async () => {
  const error = await session.value('await fail().catch((e) => [e instanceof RangeError, e.message, e.stack])')
  expect(error).toEqual([true, 'Out of stock', expect.not.stringContaining('functions.test')])
})

test.each(['keep(() => {})', 'keep(new SharedArrayBuffer(1))', 'leak()'])('%s cannot cross', async (call) => {
  const before = received.length
  await expect(session.evaluate(`await ${call}`)).rejects.toThrow('could not be cloned')
  expect(received).toHaveLength(before)
})

test('unanswered calls are bounded in number and in size', async () => {
  const session = await startSession({}, { sandbox: { functions: { hang: () => new Promise(() => {}) } } })
  await expect(session.evaluate(`await hang('x'.repeat(7e7))`)).rejects.toThrow('MB of arguments')
  const flood = `await Promise.all(Array.from({ length: ${MAX_PENDING_FUNCTION_CALLS + 1} }, hang))`
  await expect(session.evaluate(flood)).rejects.toThrow(`${MAX_PENDING_FUNCTION_CALLS} unanswered calls`)
})

test.each(['console', 'Object', 'not a name'])('a function cannot be named %s', async (name) => {
  await expect(startSession({}, { sandbox: { functions: { [name]: () => 1 } } })).rejects.toThrow(name)
})
