// The sandbox follows async calls without AsyncLocalStorage.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { startSession } from '../support/session.ts'

const STEPS = [
  'await null',
  'for (let i = 0; i < 3; i++) await i',
  'await Promise.resolve()',
  'await (async () => { await null; check() })()',
  'await (async () => Promise.resolve())()',
  'await Promise.resolve().then(check).finally(check)',
  'await Promise.reject().catch(check)',
  'await Promise.all([1, shared])',
  'await shared',
  'await { then: (done) => done() }',
  'for await (const _ of (async function* () { yield check(); yield check() })()) check()',
  'await new Promise((done) => queueMicrotask(() => done(check())))',
  'await new Promise((done) => setImmediate(() => done(check())))',
]

test('interleaved calls each keep their own context', async () => {
  const session = await startSession({}, { sandbox: true })
  await session.evaluate(`const slot = globalThis[Symbol.for('molt.bridge')].createAsyncSlot()`)
  const calls = fc.array(fc.array(fc.constantFrom(...STEPS), { maxLength: 6 }), { minLength: 2, maxLength: 4 })
  const property = fc.asyncProperty(calls, async (bodies) => {
    const started = bodies.map(
      (steps, id) => `slot.run(${id}, async () => {
        const check = () => void (slot.getStore() === ${id} || wrong.push(${id}))
        ${steps.map((step) => `${step}; check()`).join('; ')}
      })`,
    )
    const wrong = `await (async (wrong = [], shared = new Promise((done) => setImmediate(done))) => {
      await Promise.all([${started}])
      return slot.getStore() === undefined ? wrong : 'leaked'
    })()`
    expect(await session.value(wrong)).toEqual([])
  })
  await fc.assert(property, { seed: 1, numRuns: 60 })
})

test('a statement owns the timer that it starts after many awaits', async () => {
  const start = 'async function start() { for (let i = 0; i < 20; i++) await i; setInterval(() => {}, 1e6) }'
  const session = await startSession({ 'a.ts': `${start}\nstart()\nexport {}` }, { sandbox: true })
  await session.evaluate(`import './a.ts'`)
  const { changes } = await session.edit('a.ts', '\nstart()', '')
  expect(changes).toMatchObject([{ action: 'ended' }])
})
