import { expect, test } from 'vitest'
import { findObjects, isPure } from '../../src/runtime/realms/node/inspection.ts'

test('findObjects gives the live instances, those of subclasses too', () => {
  class Shape {
    constructor(readonly name: string) {}
  }
  class Circle extends Shape {}
  const kept = [new Shape('square'), new Circle('disc')]
  const makeGarbage = () => void new Shape('garbage')
  makeGarbage()
  const found = findObjects(Shape.prototype).filter((object) => object !== Circle.prototype)
  expect(new Set(found)).toEqual(new Set(kept))
})

test('isPure tells a computation from a change, and lets no change through', () => {
  const list = [1, 2]
  expect(isPure(() => list.map((item) => item * 2).join())).toBe(true)
  expect(isPure(() => list.push(3))).toBe(false)
  expect(isPure(() => process.chdir('..'))).toBe(false)
  expect(isPure(() => JSON.parse('{'))).toBe(false)
  expect(list).toEqual([1, 2])
})

test('isPure gives up on an endless loop', () => {
  expect(
    isPure(() => {
      for (;;);
    }),
  ).toBe(false)
})
