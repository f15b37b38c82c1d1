import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { isRunning, startMolt } from '../support/cli.ts'
import { createProject } from '../support/project.ts'
import { openSession, REALMS, startSession, type TestSession } from '../support/session.ts'

const SPIN = `{ console.log('busy'); for (;;); }`

/** Interrupts `code` once it has printed something. */
async function expectInterrupted(session: TestSession, code: string) {
  const started = session.next('stdout')
  const failed = expect(session.evaluate(code)).rejects.toThrow('interrupted')
  await started
  await session.interrupt()
  await failed
}

describe.each(REALMS)('in $realm', ({ sandbox }) => {
  let session: TestSession
  beforeAll(async () => {
    session = await openSession({ 'lib.ts': 'export const version = () => 1' }, { sandbox })
    await session.evaluate(`import { version } from './lib.ts'; const kept = 'safe'`)
  })
  afterAll(() => session.close())
  const expectAlive = async () =>
    expect(await session.evaluate('await new Promise((done) => setTimeout(done, 1, kept))')).toBe("'safe'")

  test.each([
    ['a loop', SPIN],
    ['a loop after an await', `await new Promise((done) => setTimeout(done, 1)); ${SPIN}`],
    ['a loop in a timer', `await new Promise(() => setInterval(() => ${SPIN}, 1))`],
    ['endless microtasks', `console.log('busy'); for (;;) await null`],
    ['a promise that never settles', `console.log('busy'); await new Promise(() => {})`],
    ['a value that never finishes printing', `({ [Symbol.for('nodejs.util.inspect.custom')]() ${SPIN} })`],
    ...(sandbox
      ? []
      : [
          ['a loop in an immediate', `await new Promise(() => setImmediate(() => ${SPIN}))`],
          ['a subprocess', `require('node:child_process').execSync('echo busy; sleep 600', { stdio: 'inherit' })`],
        ]),
  ])('an interrupt ends %s and keeps the state', async (_, code) => {
    await expectInterrupted(session, code)
    await expectAlive()
  })

  test('an interrupt rolls back a reload that loops, and the next save applies', async () => {
    const started = session.next('stdout')
    const stuck = session.trySave({ 'lib.ts': `export const version = () => 2\n${SPIN}` })
    await started
    await session.interrupt()
    expect(await stuck).toMatchObject({ ok: false, error: { message: expect.stringContaining('interrupted') } })
    expect(await session.evaluate('version()')).toBe('1')
    await session.save({ 'lib.ts': 'export const version = () => 3' })
    expect(await session.evaluate('version()')).toBe('3')
  })

  test('an input is answered though a task that it left behind was interrupted', async () => {
    // Each delay lets the answer get a step further before the loop starts.
    for (const hops of [2, 5, 8, 11, 14]) {
      const started = session.next('stdout')
      const task = `async () => { for (let i = 0; i < ${hops}; i++) await null; ${SPIN} }`
      const answer = session.evaluate(`void (${task})(); 'answered'`).catch((error) => error.message)
      await started
      await session.interrupt()
      expect(await answer).toMatch(/answered|interrupted/)
    }
    await expectAlive()
  })

  test('an interrupt with nothing to end does no harm', async () => {
    await session.interrupt()
    await expectAlive()
  })

  test.each([`setTimeout(() => { throw new Error('stray') })`, `void Promise.reject(new Error('stray'))`])(
    '%s is reported',
    async (code) => {
      const notice = session.next('notice')
      await session.evaluate(code)
      expect((await notice).text).toContain('Uncaught Error: stray')
      await expectAlive()
    },
  )

  test.each([
    [
      `Object.fromEntries(Array.from({ length: 6000 }, (_, i) => ['k' + i, i]))`,
      /k99: 99\n} \.\.\. 5900 more properties$/,
    ],
    [`Array(99).fill(Array(99).fill(Array(99).fill('x'.repeat(9000))))`, /\[Array\][^]*more characters$/],
    [`2n ** 1_000_000n`, /^\[BigInt of about 30103\d digits\]$/],
    [`({ [Symbol.for('nodejs.util.inspect.custom')]() { throw 1 }, a: 1 })`, /a: 1/],
    [`Object.create(new Proxy({}, new Proxy({}, { get() { throw 1 } })))`, /object/i],
    [`Symbol('\\x1b[2J\\x07')`, /^Symbol\(\\x1B\[2J\\x07\)$/],
  ])('%s prints short and safe', async (code, pattern) => {
    const printed = await session.evaluate(code)
    expect(printed).toMatch(pattern)
    expect(printed.length).toBeLessThan(21_000)
  })
})

test('the watcher outlives an interrupt of the first import', async () => {
  const session = await startSession({ 'lib.ts': `export const a = 1\n${SPIN}` }, { watch: true })
  await expectInterrupted(session, `import { a } from './lib.ts'`)
  await session.trySave({ 'lib.ts': 'export const a = 2' })
  await session.evaluate(`import { a } from './lib.ts'`)
  await session.edit('lib.ts', '2', '3')
  expect(await session.evaluate('a')).toBe('3')
})

test('the session needs none of the globals and listeners that a program may replace', async () => {
  const session = await startSession()
  await session.evaluate(`const kept = 1, { reject } = Promise, Real = Promise`)
  await session.evaluate(`process.removeAllListeners('uncaughtException').removeAllListeners('unhandledRejection')`)
  await session.evaluate(`Promise = setTimeout = setImmediate = null; void reject.call(Real, new Error('stray'))`)
  expect(session.seen.notices).toEqual([expect.stringContaining('stray')])
  expect(await session.evaluate('kept')).toBe('1')
})

test('a module can take the array iterator away for a while', async () => {
  const session = await startSession({ 'takes.mts': 'delete Array.prototype[Symbol.iterator]' })
  await session.evaluate(`const iterator = Array.prototype[Symbol.iterator]`)
  await session.evaluate(`try { await import('./takes.mts') } finally { Array.prototype[Symbol.iterator] = iterator }`)
  expect([await session.evaluate('[...[1]]'), session.seen.notices]).toEqual(['[ 1 ]', []])
})

test('process.exit is refused, a crash is explained, and .replay restores the work', async () => {
  const session = await startSession()
  await session.evaluate('const answer = 42')
  await expect(session.evaluate('process.exit(3)')).rejects.toThrow('process.exit(3)')
  await expect(session.evaluate('process.kill(process.pid, "SIGKILL")')).rejects.toThrow(/SIGKILL.*\.replay/)
  expect(await session.evaluate('typeof answer')).toBe("'undefined'")

  const notice = session.next('notice')
  process.kill(Number(await session.evaluate('process.pid')), 'SIGKILL')
  expect((await notice).text).toMatch(/SIGKILL.*3 earlier inputs/)
  await session.evaluate('.replay')
  expect(await session.evaluate('answer')).toBe('42')
})

test('preloaded files come back after a crash, without waiting for an input', async () => {
  const { child, until } = startMolt(createProject({ 'lib.ts': `console.log('loaded')` }), ['lib.ts'])
  child.stdin.write('process.kill(process.pid, "SIGKILL")\n')
  expect((await until('stdout', /loaded\n.*\n/))[0]).toBe('loaded\nloaded\n')
})

test('running out of memory is named, and the session starts afresh', async () => {
  const { child, ended } = startMolt(createProject(), [], ['--max-old-space-size=64'])
  child.stdin.end('const hoard = []; for (;;) hoard.push([hoard.length])\n6 * 7\n')
  expect(await ended).toMatchObject({ stdout: '42\n', stderr: expect.stringContaining('ran out of memory') })
})

test('killing the prompt ends a busy session and what it spawned', async () => {
  const { child, until } = startMolt(createProject(), [])
  const spawn = `require('node:child_process').spawn('sleep', ['600']).pid`
  child.stdin.write(`console.log(process.pid, ${spawn}); for (;;);\n`)
  const pids = (await until('stdout', /(\d+) (\d+)\n/)).slice(1).map(Number)
  expect(pids.map(isRunning)).toEqual([true, true])
  child.kill('SIGKILL')
  await expect.poll(() => pids.some(isRunning), { timeout: 30_000 }).toBe(false)
})
