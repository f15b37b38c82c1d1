import { expect, test } from 'vitest'
import { checked, contract, implementations, instances, mock, withMocks } from '../../src/kit/index.ts'

class Clock {
  now(): string {
    return 'real'
  }
}

test('what needs the runtime says so', async () => {
  expect(() => instances(Clock)).toThrow('instances() needs molt: run this code with "molt run FILE"')
  expect(() => withMocks([], () => {})).toThrow('withMocks() needs molt')
  expect(() => mock(() => {})).toThrow(/Mocking a function needs molt.*mock\(object, 'name', fake\)/)
  await expect(implementations(contract('Any', []), '.')).rejects.toThrow('implementations() needs molt')
})

test('a method is mocked by replacing the property, which comes back as it was', () => {
  const before = Object.getOwnPropertyDescriptor(Clock.prototype, 'now')
  const clock = new Clock()
  const mocked = mock(Clock.prototype, 'now', () => 'fake')
  expect([clock.now(), mocked.calls]).toEqual(['fake', [[]]])
  mocked[Symbol.dispose]()
  expect(Object.getOwnPropertyDescriptor(Clock.prototype, 'now')).toEqual(before)
})

test('a mock on one instance leaves the others alone, and no trace', () => {
  const clock = new Clock()
  const mocked = mock(clock, 'now', () => 'fake')
  expect([clock.now(), new Clock().now()]).toEqual(['fake', 'real'])
  mocked.restore()
  expect(Object.getOwnPropertyNames(clock)).toEqual([])
})

test('mocks stack, and come off in any order and more than once', () => {
  const clock = new Clock()
  const first = mock(clock, 'now', () => 'first')
  const second = mock(clock, 'now', () => 'second')
  first.restore()
  first.restore()
  expect(clock.now()).toBe('second')
  second.restore()
  expect(clock.now()).toBe('real')
})

test('without a fake, calls are recorded and go through', () => {
  const double = checked([Number], (n) => n * 2)
  const spy = mock(double)
  expect([double(2), spy.calls]).toEqual([4, [[2]]])
})

test('a wrong target is refused with the remedy', () => {
  expect(() => mock(Clock as any, 'now')).toThrow('Mock it on Clock.prototype or on an instance')
  expect(() => mock(new Clock() as any, 'then')).toThrow('The mocked then must be a function; got undefined')
  expect(() => mock(new Clock(), 'now', 'noon' as any)).toThrow('A fake must be a function')
  expect(() => mock(Object.freeze({ now() {} }), 'now')).toThrow('frozen or read-only')
  expect(() => instances({} as any)).toThrow('The argument of instances() must be a class')
})
