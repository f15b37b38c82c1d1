import { expect, test } from 'vitest'
import { z } from 'zod'
import { parameterNames } from '../../src/kit/calls/parameters.ts'
import { annotation, checked, contract, convert, field, rule } from '../../src/kit/index.ts'

class Stack {
  constructor(public top: string) {}
}

test('the error names the function, each parameter, what was wanted and what came', () => {
  const push = checked([Stack, Number], function push(stack, count) {
    return stack.top.repeat(count)
  })
  expect(push(new Stack('a'), 2)).toBe('aa')
  expect(() => (push as any)('hello')).toThrow(
    new TypeError('Bad call of push: stack: wanted Stack, got string "hello"; count: wanted Number, but it is missing'),
  )
})

test('a class means that class or a subclass, not a look-alike', () => {
  const top = checked([Stack], (stack) => stack.top)
  expect(top(new (class extends Stack {})('a'))).toBe('a')
  expect(() => top({ top: 'a' })).toThrow('wanted Stack, got an object')
})

test('convert() builds only what is not an instance yet, and never from null', () => {
  const identity = checked([convert(Stack)], (stack) => stack)
  const stack = new Stack('a')
  expect(identity(stack)).toBe(stack)
  expect(identity('b')).toStrictEqual(new Stack('b'))
  expect(() => identity(null as any)).toThrow('wanted Stack, got null')
})

test('a constructor that refuses a conversion is quoted', () => {
  expect(() => checked([convert(URL)], (url) => url)('nowhere')).toThrow('(it cannot be converted: Invalid URL)')
})

test('a list is checked item by item, and copied only to convert', () => {
  const numbers = [1, 2]
  const same = checked([[Number]], (list) => list)
  expect(same(numbers)).toBe(numbers)
  expect(() => same([1, '2', null] as any)).toThrow('list[1]: wanted Number, got string "2"; list[2]: wanted Number')
  expect(() => same(1 as any)).toThrow('wanted a list of Number, got number 1')
  const texts = ['a']
  expect(checked([[convert(Stack)]], (stacks) => stacks)(texts)).toStrictEqual([new Stack('a')])
  expect(texts).toEqual(['a'])
})

test('contracts and schemas pass the argument on as it came, unless it is marked for conversion', () => {
  const Line = contract('Line', { line: Number })
  const value = { line: 1, extra: true }
  expect(checked([Line], (place) => place)(value)).toBe(value)
  expect(checked([convert(Line)], (place) => place)({ line: '2' })).toEqual({ line: 2 })
  expect(checked([z.string().trim()], (text) => text)(' a ')).toBe(' a ')
  expect(checked([convert(z.string().trim())], (text) => text)(' a ')).toBe('a')
})

test('an optional parameter may be left out, and then has its default', () => {
  const greet = checked([field(String, { optional: true })], (name = 'world') => `hello ${name}`)
  expect([greet(), greet(null), greet('you')]).toEqual(['hello world', 'hello world', 'hello you'])
})

test('the function does not run after a fault', () => {
  const seen: number[] = []
  const record = checked([rule('even', (n) => n % 2 === 0)], (n) => seen.push(n))
  record(2)
  expect(() => record(1)).toThrow('n: wanted even, got number 1')
  expect(seen).toEqual([2])
})

test('this, the name, the length and further arguments are kept', () => {
  const join = checked([String], function join(this: any, first: string, second: any) {
    return [this.prefix, first, second]
  })
  expect([join.name, join.length]).toEqual(['join', 2])
  expect(join.call({ prefix: '>' }, 'a', 1)).toEqual(['>', 'a', 1])
})

test('an async function rejects, also under another wrapper', async () => {
  const plain = annotation((proceed) => proceed())
  const load = checked(
    [String],
    plain(async (path: string) => path),
  )
  await expect(load(1 as any)).rejects.toThrow('path: wanted String')
})

test('a parameter with no name is numbered', () => {
  expect(() => checked([Stack], ({ top }) => top)(1 as any)).toThrow('argument 1: wanted Stack')
})

test('wrong specs and a missing function are refused at once', () => {
  expect(() => checked(String as any, () => {})).toThrow('must be a list of specs')
  expect(() => checked([String, 'number' as any], () => {})).toThrow('Spec 2 of checked() must be a class')
  expect(() => checked([String], undefined as any)).toThrow('What checked() wraps must be a function; got undefined')
})

test.each([
  ['x => (y, z) => x', ['x']],
  ['async x => x', ['x']],
  ['() => (a, b)', []],
  ['function* f(a, /* b, */ c,) {}', ['a', 'c']],
  ['(a = f(1, 2), { b, c }, [d], ...e) => {}', ['a', undefined, undefined, undefined]],
  ['(a = ",)", b = /[,)]/, c = `${(1, 2), d})`, e = x => x) => {}', ['a', 'b', 'c', 'e']],
  ['({ [String("m")](a, b) {} }).m', ['a', 'b']],
  ['Math.max', []],
])('the parameters of %s', (source, names) => {
  expect(parameterNames((0, eval)(`(${source})`))).toEqual(names)
})
