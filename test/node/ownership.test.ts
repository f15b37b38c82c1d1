import { EventEmitter, once } from 'node:events'
import { finished, PassThrough } from 'node:stream'
import { stat } from 'node:fs'
import promises from 'node:timers/promises'
import { promisify } from 'node:util'
import { describe, expect, test, vi } from 'vitest'
import { Statement, started } from './statements.ts'

const NEVER = 1e9
const idle = () => {}

/** Timers of one length fire in the order in which they were set, so this outlasts any earlier timer of 1 ms. */
const afterTimers = () => new Promise((done) => setTimeout(done, 1))

describe('timers', () => {
  test('are held back during a reload, go on after a rejection, and stop after a commit', async () => {
    const tick = vi.fn()
    const [statement] = await started(() => void setInterval(tick, 1))
    const rejected = statement.replace()
    tick.mockClear()
    await afterTimers()
    expect(tick).not.toHaveBeenCalled()
    rejected.reject()
    await expect.poll(() => tick.mock.calls.length).toBeGreaterThan(0)
    statement.replace().commit()
    expect(statement.active()).toEqual([])
    tick.mockClear()
    await afterTimers()
    expect(tick).not.toHaveBeenCalled()
  })

  test('a timeout that came due during a rejected reload fires afterwards', async () => {
    const fire = vi.fn()
    const statement = new Statement()
    statement.run(() => setTimeout(fire, 1, 'argument'))
    const next = statement.replace()
    await afterTimers()
    expect(fire).not.toHaveBeenCalled()
    next.reject()
    await expect.poll(() => fire.mock.calls).toEqual([['argument']])
  })

  test('a timeout that schedules itself stays owned', async () => {
    let polls = 0
    const poll = () => void (polls++, setTimeout(() => poll(), 1))
    const [statement] = await started(poll)
    await expect.poll(() => polls).toBeGreaterThan(5)
    statement.end()
    const last = polls
    await afterTimers()
    expect(polls).toBe(last)
  })

  test('a loop that sleeps stops at its sleep', async () => {
    let rounds = 0
    const [statement] = await started(() => {
      void (async () => {
        for (; ; rounds++) await promises.setTimeout(1)
      })()
    })
    await expect.poll(() => rounds).toBeGreaterThan(5)
    statement.end()
    const last = rounds
    await afterTimers()
    await afterTimers()
    expect(rounds).toBe(last)
  })

  test('look and fail as they do in Node', async () => {
    expect([setTimeout.name, process.nextTick.name]).toEqual(['setTimeout', 'nextTick'])
    const [, value] = await started(() => promisify(setTimeout)(1, 'value'))
    expect(value).toBe('value')
    await expect(started(() => setTimeout('code' as never))).rejects.toMatchObject({ code: 'ERR_INVALID_ARG_TYPE' })
  })
})

describe('ownership', () => {
  const startTimerAfter = (wait: (go: () => void) => unknown) =>
    started(() => new Promise<NodeJS.Timeout>((done) => wait(() => done(setInterval(idle, NEVER).unref()))))

  test.each<[string, (go: () => void) => unknown]>([
    ['a promise of I/O', (go) => promisify(stat)('.').then(go)],
    ['nextTick', (go) => process.nextTick(go)],
    ['queueMicrotask', (go) => queueMicrotask(go)],
  ])('follows %s', async (_name, wait) => {
    const [statement] = await startTimerAfter(wait)
    expect(statement.active()).toEqual(['timer'])
  })

  test('does not follow a callback of I/O', async () => {
    const [statement] = await startTimerAfter((go) => stat('.', go))
    expect(statement.active()).toEqual([])
  })

  test('does not pass to what a listener starts later', async () => {
    const bus = new EventEmitter()
    const [statement] = await started(() => bus.on('job', () => setTimeout(idle, NEVER).unref()))
    bus.emit('job')
    expect(statement.active()).toEqual(['listener'])
  })

  test('leaves alone the listeners that Node sets up for itself', async () => {
    const stream = new PassThrough()
    const [statement] = await started(() => finished(stream, idle))
    expect([statement.active(), stream.listenerCount('close')]).toEqual([[], 1])
  })

  test('takes the listeners that `events.once` adds for the program', async () => {
    const bus = new EventEmitter()
    const [statement] = await started(() => void once(bus, 'ready'))
    expect(bus.listenerCount('ready')).toBe(1)
    statement.end()
    expect(bus.eventNames()).toEqual([])
  })
})

describe.each([
  ['EventEmitter', () => new EventEmitter(), 'on', (bus: any) => bus.emit('event')],
  ['EventTarget', () => new EventTarget(), 'addEventListener', (bus: any) => bus.dispatchEvent(new Event('event'))],
])('listeners of an %s', (_name, create, add, emit) => {
  test('keep their order through a rejection and an edit', async () => {
    const bus: any = create()
    const heard: string[] = []
    const hear = (name: string) => () => void bus[add]('event', () => heard.push(name))
    const order = () => (emit(bus), heard.splice(0))
    const [first] = await started(hear('first'))
    await started(hear('second'))

    const rejected = first.replace()
    rejected.run(hear('rejected'))
    rejected.reject()
    expect(order()).toEqual(['first', 'second'])

    const next = first.replace()
    next.run(hear('edited'))
    next.commit()
    expect(order()).toEqual(['edited', 'second'])

    next.replace().commit()
    expect(order()).toEqual(['second'])
  })

  test('may be the same function before and after an edit', async () => {
    const bus: any = create()
    const listener = vi.fn()
    const [statement] = await started(() => void bus[add]('event', listener))
    const next = statement.replace()
    next.run(() => bus[add]('event', listener))
    next.commit()
    emit(bus)
    expect(listener).toHaveBeenCalledOnce()
  })
})

test('a `once` listener is over when it has fired', async () => {
  const bus = new EventEmitter()
  const [statement] = await started(() => bus.once('ready', idle))
  expect(statement.active()).toEqual(['listener'])
  bus.emit('ready')
  expect(statement.active()).toEqual([])
})

test('prepended listeners keep the order of a fresh start', async () => {
  const bus = new EventEmitter()
  const heard: string[] = []
  const hear = (version: number) => () => {
    for (const [name, add] of Object.entries({
      a: 'once',
      b: 'prependListener',
      c: 'on',
      d: 'prependListener',
    } as const))
      bus[add]('event', () => heard.push(name + version))
  }
  const [statement] = await started(hear(1))
  await started(() => bus.on('event', () => heard.push('last')))
  const next = statement.replace()
  next.run(hear(2))
  next.commit()
  bus.emit('event')
  expect(heard).toEqual(['d2', 'b2', 'a2', 'c2', 'last'])
})
