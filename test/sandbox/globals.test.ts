import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { openSession, type TestSession } from '../support/session.ts'

let session: TestSession

beforeAll(async () => {
  session = await openSession({}, { sandbox: true })
  await session.evaluate('const sleep = (ms) => new Promise((done) => setTimeout(done, ms))')
})
afterAll(() => session.close())

/** The text of the notice that running `code` causes. */
async function noticeOf(code: string): Promise<string> {
  const notice = session.next('notice')
  await session.evaluate(code)
  return (await notice).text
}

describe('the host', () => {
  test.each(['process', 'require', 'Buffer', 'fetch', 'WebSocket', 'WebAssembly', 'moltGate', 'moltSignal', 'guest'])(
    'gives no %s',
    async (name) => {
      const viaFunction = `console.log.constructor('return typeof ${name}')()`
      expect(await session.value(`[typeof ${name}, ${viaFunction}]`)).toEqual(['undefined', 'undefined'])
    },
  )

  test('gives no object of its own, whether returned or thrown', async () => {
    await session.evaluate('let thrown; try { structuredClone(() => {}) } catch (error) { thrown = error }')
    const values = `[thrown, structuredClone({}), setTimeout(() => {}), new URL('a:b'), console, performance.now]`
    expect(await session.value(`${values}.every((value) => value instanceof Object)`)).toBe(true)
    expect(await session.value('thrown.name')).toBe('DataCloneError')
    expect(await session.value('thrown.stack')).not.toMatch(/node:|dist[/\\]/)
  })
})

describe('timers', () => {
  test('run in order, each followed by its microtasks', async () => {
    const order = `await new Promise((done) => {
      const seen = []
      setTimeout(() => done(seen), 60)
      setTimeout(() => { seen.push('a'); queueMicrotask(() => seen.push('after a')) }, 20)
      setTimeout((name) => seen.push(name), 20, 'b')
      clearTimeout(setTimeout(() => seen.push('cleared')))
      clearTimeout(+setTimeout(() => seen.push('cleared by number')))
      Promise.resolve().then(() => seen.push('microtask'))
    })`
    expect(await session.value(order)).toEqual(['microtask', 'a', 'after a', 'b'])
  })

  test('an interval repeats until it is cleared', async () => {
    await session.evaluate('let ticks = 0')
    await session.evaluate(
      'await new Promise((done) => setInterval(function () { if (++ticks === 3) done(clearInterval(this)) }))',
    )
    expect(await session.value('await sleep(10), ticks')).toBe(3)
  })

  test('refuse code as text', async () => {
    await expect(session.evaluate(`setTimeout('1')`)).rejects.toThrow('must be of type function')
  })
})

describe('what nothing catches is reported', () => {
  test.each([
    [`void setTimeout(() => { throw new TypeError('in a timer') })`, 'TypeError: in a timer'],
    [`queueMicrotask(() => { throw new TypeError('in a microtask') })`, 'TypeError: in a microtask'],
    [`void Promise.reject(new RangeError('rejected'))`, 'RangeError: rejected'],
    [`void Promise.resolve(Promise.reject(new Error('passed on')))`, 'Error: passed on'],
    [`void (async () => { await sleep(1); throw new Error('later') })()`, 'Error: later'],
    [`void Promise.reject('text')`, 'text'],
    [`void Promise.reject({ code: 1 })`, 'not an Error'],
  ])('%s', async (code, text) => {
    expect(await noticeOf(code)).toContain(text)
  })

  test('but not a rejection that is handled', async () => {
    session.seen.notices.length = 0
    await session.evaluate(`await Promise.reject(new Error('handled')).catch(() => sleep(1))`)
    await expect(session.evaluate(`await Promise.reject(new Error('the answer'))`)).rejects.toThrow('the answer')
    await session.evaluate('await sleep(1)')
    expect(session.seen.notices).toEqual([])
  })
})

test('random values fill just the view that is given', async () => {
  await session.evaluate('const words = new Uint32Array(10); crypto.getRandomValues(words.subarray(1, 9))')
  expect(await session.value('[words[0], words[9], new Set(words).size > 5]')).toEqual([0, 0, true])
  expect(await session.value('crypto.randomUUID()')).toMatch(/^[\da-f-]{36}$/)
  await expect(session.evaluate('crypto.getRandomValues(new Float32Array(1))')).rejects.toThrow('integer')
  await expect(session.evaluate('crypto.getRandomValues(new Uint8Array(1e5))')).rejects.toThrow('exceeds')
})

test('a program can replace the globals', async () => {
  await session.evaluate('globalThis.atob = globalThis.setImmediate = () => 1')
  expect(await session.value('[atob(), setImmediate()]')).toEqual([1, 1])
})
