// The same input in both realms must print the same text.
import { afterAll, beforeAll, expect, test } from 'vitest'
import { openSession, type TestSession } from '../support/session.ts'

let inside: TestSession
let outside: TestSession

beforeAll(async () => {
  ;[inside, outside] = await Promise.all([openSession({}, { sandbox: true }), openSession()])
})
afterAll(() => Promise.all([inside.close(), outside.close()]))

async function printed(session: TestSession, code: string) {
  session.seen.stdout = session.seen.stderr = ''
  const value = await session.evaluate(code)
  return { value, stdout: session.seen.stdout, stderr: session.seen.stderr }
}

test.each([
  `[-0, NaN, 10n, Symbol('s'), null, undefined, 'it\\'s', , , 1]`,
  `({ a: { b: { c: { d: 1 } } }, get x() { return 1 }, set y(_) {}, [Symbol('k')]: 1, 'a-b': [] })`,
  `((loop) => (loop.self = [loop], loop))({})`,
  `[class A {}, class B extends Map {}, function f() {}, async () => {}, function* g() {}, async function* h() {}]`,
  `[new (class Point { x = 1; #y = 2 })(), Object.create(null), Object.create({ a: 1 })]`,
  `[new Map([[{}, new Set([1])]]), new WeakMap(), new WeakSet(), new WeakRef(Math), new (class Bag extends Set {})([1])]`,
  `[new Map([[1, 2]]).entries(), new Map([[1, 2]]).keys(), new Set('ab').values(), [].values(), (function* () {})()]`,
  `[new Date(0), new Date(NaN), /a+/gi, new Number(1), new String('ab'), new Boolean(false), Object(1n), Object(Symbol())]`,
  `[new Uint8Array([1, 2]), new ArrayBuffer(2), new DataView(new ArrayBuffer(1)), new SharedArrayBuffer(1)]`,
  `Array.from({ length: 200 }, (_, index) => index * 7)`,
  `Object.assign(new Array(20_000).fill(0), { note: 1 })`,
  `['日本語', '😀', 'a', 'bb', 'ccc', 'd', 'e', 'f', 'é'].flatMap((each) => [each, each, each])`,
  `(function () { return arguments })(1, 2)`,
  `[Object.setPrototypeOf(new Map([[1, 2]]), null), Object.create(Map.prototype), { [Symbol.toStringTag]: 'Map' }]`,
  `[Promise, Promise.resolve, Proxy, Math, JSON]`,
  `Object.assign(new RangeError('no', { cause: 1 }), { stack: 'RangeError: no', code: 7 })`,
  `({ [Symbol.for('nodejs.util.inspect.custom')]: (depth, options, inspect) => 'Mine ' + inspect([depth], options) })`,
  `new Proxy({ a: 1 }, {})`,
  `(({ proxy, revoke }) => (revoke(), proxy))(Proxy.revocable({}, {}))`,
  `new URL('../b?c=1 2#d', 'https://user@münchen.example:8080/a/')`,
  `[URL, URLSearchParams, new URLSearchParams('a=1&a=2'), URL.canParse('nope')].map((each) => each.name ?? each)`,
  `[new TextEncoder().encode('é😀'), new TextDecoder('utf-16le').decode(new Uint8Array([104, 0])), btoa('é'), atob('aGk')]`,
  `structuredClone({ map: new Map([[1, new Date(0)]]), list: [1, , 2n], bytes: new Int16Array([-1]), pattern: /a/g })`,
  `console.log('%s is %d %j %o %O %c%%', 'a', 1.5, { a: 1 }, [1], { b: 2 }, 'color: red', 'more')`,
  `console.group('g'); console.warn('a\\nb'); console.info({ a: 1 }); console.groupEnd(); console.debug()`,
  `console.count(); console.count(); console.countReset(); console.count(); console.assert(0, 'no %d', 1)`,
  `console.dir({ a: { b: { c: { d: 1 } } } }, { depth: 0 })`,
  `console.table([{ a: 1, b: '日本' }, { a: 2, c: [1] }, 3]); console.table(new Map([['k', 1]])); console.table(1)`,
])('%s', async (code) => {
  expect(await printed(inside, code)).toEqual(await printed(outside, code))
})

// Outside, a promise also shows the symbols that Node's async hooks put on it.
test('promises show their state', async () => {
  const code = `[Promise.resolve({ a: 1 }), new Promise(() => {}), ((p) => (p.catch(() => {}), p))(Promise.reject(1))]`
  expect(await inside.evaluate(code)).toMatch(
    /^\[\s+Promise { { a: 1 } },\s+Promise { <pending> },\s+Promise { <rejected> 1 }\s+]$/,
  )
})

test('output cannot send commands to the terminal', async () => {
  const { stdout } = await printed(inside, `console.log('\\x1b]52;c;aGk=\\x07\\x1b[31mred\\x1b[0m\\r\\x1b[2J')`)
  expect(stdout).toBe('\\x1B]52;c;aGk=\\x07\x1b[31mred\x1b[0m\\x0D\\x1B[2J\n')
})
