import { describe, expect, test } from 'vitest'
import { MAX_PENDING_TIMERS, OUTPUT_BURST } from '../../src/runtime/realms/isolate/limits.ts'
import { startSession } from '../support/session.ts'

/** Each prints a line once nothing but a termination can end it. */
const ENDLESS = {
  'a loop': 'console.log(); for (;;);',
  'a loop that catches': 'console.log(); for (;;) try { for (;;); } catch {} finally { continue }',
  'a loop after an await': 'await new Promise((done) => setTimeout(done)); console.log(); for (;;);',
  'a loop in a timer': 'await new Promise(() => setTimeout(() => { console.log(); for (;;); }))',
  'endless microtasks': 'console.log(); for (;;) await null',
  'a loop that calls the host': 'console.log(); for (;;) performance.now()',
  'a loop that uses the inspector': 'for (;;) console.log(Promise.resolve())',
  'a pattern that backtracks': `console.log(); /(a+)+$/.test('a'.repeat(60) + '!')`,
  'a wait on shared memory': 'console.log(); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)',
  'a value that never prints': `({ [Symbol.for('nodejs.util.inspect.custom')]() { console.log(); for (;;); } })`,
}

describe('the timeout', () => {
  test('ends every kind of endless code, and keeps the state', async () => {
    const session = await startSession({}, { sandbox: { timeout: 500 } })
    await session.evaluate(`const kept = 'safe'`)
    for (const [name, code] of Object.entries(ENDLESS)) {
      await expect(session.evaluate(code), name).rejects.toThrow(/Timed out.*500 ms.*--timeout/)
      expect(await session.evaluate('await new Promise((done) => setTimeout(done, 1, kept))'), name).toBe(`'safe'`)
    }
  })

  test('is what a loop fails with, also when it falls due while the inspector works', async () => {
    const session = await startSession({}, { sandbox: { timeout: 100 } })
    // About one in five falls there.
    for (let round = 0; round < 25; round++) {
      await expect(session.evaluate(ENDLESS['a loop that uses the inspector'])).rejects.toThrow('Timed out')
    }
  })

  test('does not count waiting', async () => {
    const session = await startSession({}, { sandbox: { timeout: 500 } })
    expect(await session.evaluate('await new Promise((done) => setTimeout(done, 1000, 1))')).toBe('1')
  })

  test('cancels an interval that hangs, and leaves the others running', async () => {
    const session = await startSession({}, { sandbox: { timeout: 500 } })
    const notice = session.next('notice')
    await session.evaluate('let hangs = 0, onTick = () => {}; setInterval(() => onTick(), 5)')
    await session.evaluate('void setInterval(() => { hangs++; for (;;); }, 20)')
    expect((await notice).text).toMatch(/Timed out.*timer that ran it has been cancelled/)
    await session.evaluate('await new Promise((done) => setTimeout(() => (onTick = done), 50))')
    expect(await session.evaluate('hangs')).toBe('1')
  })
})

test('an interrupt ends endless code and endless waiting, and keeps the state', async () => {
  const session = await startSession({}, { sandbox: { timeout: 100_000 } })
  await session.evaluate(`const kept = 'safe'`)
  for (const [name, code] of Object.entries({
    ...ENDLESS,
    'a promise': 'console.log(); await new Promise(() => {})',
  })) {
    const started = session.next('stdout')
    const failed = expect(session.evaluate(code), name).rejects.toThrow('interrupted')
    await started
    await session.interrupt()
    await failed
    expect(await session.evaluate('kept'), name).toBe(`'safe'`)
  }
  await session.interrupt()
  expect(await session.evaluate('kept')).toBe(`'safe'`)
})

test('a reload that waits behind an endless loop applies after the interrupt', async () => {
  const session = await startSession({ 'a.ts': 'export const f = () => 1' }, { sandbox: true })
  await session.evaluate(`import { f } from './a.ts'`)
  const started = session.next('stdout')
  await session.evaluate('void setTimeout(() => { console.log(); for (;;); }, 20)')
  await started
  const saved = session.edit('a.ts', '1', '2')
  await session.interrupt()
  await saved
  expect(await session.evaluate('f()')).toBe('2')
})

test('a reload that times out is rolled back', async () => {
  const session = await startSession({ 'a.ts': 'export const f = () => 1' }, { sandbox: { timeout: 500 } })
  await session.evaluate(`import { f } from './a.ts'`)
  const rejected = session.next('reload')
  await session.trySave({ 'a.ts': 'export const f = () => 2; for (;;);' }).catch(() => {})
  expect(await rejected).toMatchObject({ ok: false, error: { message: expect.stringContaining('Timed out') } })
  expect(await session.evaluate('f()')).toBe('1')
  await session.save({ 'a.ts': 'export const f = () => 3' })
  expect(await session.evaluate('f()')).toBe('3')
})

describe('the memory limit', () => {
  test('says that the state is gone, starts afresh and offers .replay', async () => {
    const session = await startSession({}, { sandbox: { memoryLimit: 64 } })
    await session.evaluate('const answer = 42')
    const hoarding = session.evaluate('const hoard = []; for (;;) hoard.push(new Array(1e5).fill(1))')
    await expect(hoarding).rejects.toThrow(/memory limit of 64 MB.*state.*\.replay/s)
    expect(await session.evaluate('typeof answer')).toBe(`'undefined'`)
    await session.evaluate('.replay')
    expect(await session.evaluate('answer')).toBe('42')
  })

  test('holds for one huge allocation', async () => {
    const session = await startSession({}, { sandbox: { memoryLimit: 64 } })
    await expect(session.evaluate('new ArrayBuffer(2 ** 28)')).rejects.toThrow('allocation failed')
    await expect(session.evaluate('new Array(3e7).fill(1)')).rejects.toThrow('memory limit')
    expect(await session.evaluate('1')).toBe('1')
  })
})

test.each([
  [{ memoryLimit: 1 }, 'memory limit must be'],
  [{ timeout: 0 }, 'timeout must be'],
  [{ timeout: NaN }, 'timeout must be'],
])('%o is refused', async (sandbox, message) => {
  await expect(startSession({}, { sandbox })).rejects.toThrow(message)
})

describe('a flood', () => {
  test('of timers is cancelled, and earlier timers stay', async () => {
    const session = await startSession({}, { sandbox: true })
    await session.evaluate('let onTick = () => {}; setInterval(() => onTick(), 5)')
    await expect(session.evaluate('for (;;) setTimeout(() => {}, 1e6)')).rejects.toThrow(
      `${MAX_PENDING_TIMERS} pending`,
    )

    const notice = session.next('notice')
    await session.evaluate('const fork = () => { for (let i = 0; i < 100; i++) setTimeout(fork) }; fork()')
    expect((await notice).text).toContain(`${MAX_PENDING_TIMERS} pending`)
    expect(await session.evaluate('await new Promise((done) => (onTick = () => done(1)))')).toBe('1')
  })

  test('of output is cut, with one warning', async () => {
    const session = await startSession({}, { sandbox: true })
    await session.evaluate(`for (let i = 0; i < 1000; i++) console.log('x'.repeat(2 ** 18))`)
    expect(session.seen.stdout.length).toBeGreaterThan(OUTPUT_BURST / 2)
    expect(session.seen.stdout.length).toBeLessThan(OUTPUT_BURST * 5)
    expect(session.seen.stderr.match(/dropped/g)).toHaveLength(1)
  })
})
