import { transformSync } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { annotation, checked } from '../../src/kit/index.ts'

test('advice stays synchronous around a synchronous function, and sees the call', () => {
  const described = annotation((proceed, call) => ({ ...call, result: proceed() }))
  const self = { base: 10 }
  const add = described(function add(this: typeof self, n: number) {
    return this.base + n
  })
  expect(add.call(self, 1)).toEqual({ name: 'add', args: [1], self, result: 11 })
  expect([add.name, add.length]).toEqual(['add', 1])
})

test('advice may proceed again, with other arguments, or not at all', async () => {
  const retried = annotation((proceed) => Promise.resolve(proceed()).catch(() => proceed()))
  let attempts = 0
  expect(await retried(async () => (++attempts < 2 ? Promise.reject(new Error('busy')) : attempts))()).toBe(2)
  expect(annotation((proceed) => proceed(5))((n: number) => n)(1)).toBe(5)
  expect(annotation(() => 'skipped')(() => attempts++)()).toBe('skipped')
  expect(attempts).toBe(2)
})

test('an annotation can be mapped over many functions', () => {
  const named = annotation((_proceed, { name }) => name)
  expect([Math.min, Math.max].map((each) => named(each)())).toEqual(['min', 'max'])
})

describe.each([
  { kind: 'standard', experimentalDecorators: false },
  { kind: 'experimental', experimentalDecorators: true },
])('as a $kind decorator', ({ experimentalDecorators }) => {
  const tagged = (tag: string) => annotation((proceed, { name }) => `${tag} ${name}(${String(proceed())})`)

  function define(members: string, head = ''): any {
    const tsconfigRaw = { compilerOptions: { experimentalDecorators } }
    const { code } = transformSync(`${head} class Box { ${members} }`, { loader: 'ts', target: 'es2022', tsconfigRaw })
    return new Function('tagged', 'checked', `${code}; return Box`)(tagged, checked)
  }

  test('it wraps methods, statics and getters, the nearest first', () => {
    const Box = define(`
      size = 1
      @tagged('outer') @tagged('inner') measure() { return this.size }
      @tagged('static') static make() { return typeof this }
      @tagged('getter') get double() { return this.size * 2 }`)
    expect(new Box().measure()).toBe('outer measure(inner measure(1))')
    expect(Box.make()).toBe('static make(function)')
    expect(new Box().double).toBe('getter double(2)')
    expect(Box.prototype.measure.name).toBe('measure')
  })

  test('checked() names the class, the method and the parameter', () => {
    const Box = define(`@checked([Number]) @tagged('ok') resize(width) { return width }`)
    expect(new Box().resize(1)).toBe('ok resize(1)')
    expect(() => new Box().resize('1')).toThrow('Bad call of Box.resize: width: wanted Number, got string "1"')
  })

  test('it refuses a class', () => {
    expect(() => define('', "@tagged('a')")).toThrow('cannot decorate a class. Put it on a method')
  })

  test(experimentalDecorators ? 'it refuses a field' : 'it wraps an arrow-function field', () => {
    const call = () => new (define("@tagged('field') read = () => 1"))().read()
    if (experimentalDecorators) expect(call).toThrow('cannot decorate read under experimentalDecorators')
    else expect(call()).toBe('field read(1)')
  })
})
