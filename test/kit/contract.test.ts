import { inspect } from 'node:util'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { contract, convert, field, rule } from '../../src/kit/index.ts'

const Place = contract('Place', { file: String, line: Number })

describe('is and assert', () => {
  test('accept extra members and return the value untouched', () => {
    const place = Object.freeze({ file: 'a.ts', line: 3, extra: true })
    expect(Place.is(place)).toBe(true)
    expect(Place.assert(place)).toBe(place)
  })

  test('name every fault', () => {
    expect(() => Place.assert({ line: '3' })).toThrow(
      new TypeError(
        'The value does not satisfy Place: file: wanted String, but it is missing; line: wanted Number, got string "3"',
      ),
    )
  })

  test.each([[null], [undefined], ['text'], [3], [true], [3n]])('refuse %s, which is not an object', (value) => {
    expect(contract('Anything', []).is(value)).toBe(false)
    expect(contract('Printable', ['toString']).is(value)).toBe(false)
  })

  test('count 0, false and empty text as present, but not null', () => {
    const Named = contract('Named', ['name'])
    const verdicts = [0, false, '', null, undefined].map((name) => Named.is({ name }))
    expect(verdicts).toEqual([true, true, true, false, false])
  })

  test('take neither NaN nor a boxed number as a Number', () => {
    expect([NaN, Object(3), Infinity].map((line) => Place.is({ file: '', line }))).toEqual([false, false, true])
  })

  test('find inherited members, accessors and symbols', () => {
    const Collection = contract('Collection', { size: Number, has: Function, [Symbol.iterator]: Function })
    expect(Collection.is(new Set())).toBe(true)
    expect(() => Collection.assert({ size: 0, has() {} })).toThrow('[Symbol(Symbol.iterator)]: wanted Function')
  })

  test('give the path through nested contracts and lists', () => {
    const Trace = contract('Trace', { top: Place, frames: [Place] })
    const frames = [{ file: 'a', line: 1 }, { file: 'b' }, 7]
    expect(() => Trace.assert({ top: { file: 1, line: 1 }, frames })).toThrow(
      'top.file: wanted String, got number 1; frames[1].line: wanted Number, but it is missing; ' +
        'frames[2]: wanted Place, got number 7',
    )
  })

  test('see the holes of a sparse list, and cut a flood of faults short', () => {
    expect(() => contract('Row', { cells: [Number] }).assert({ cells: new Array(1000) })).toThrow(
      /cells\[49\]: wanted Number, but it is missing; and 950 more$/,
    )
  })

  test('report a getter or a rule that throws as a fault', () => {
    const Short = contract('Short', { text: rule('short', (text) => text.trim().length < 3) })
    expect(Short.is({ text: 5 })).toBe(false)
    expect(() => Short.assert({ text: 5 })).toThrow('wanted short, got number 5 (text.trim is not a function)')
    const closed = Object.defineProperty({}, 'text', { get: () => JSON.parse('') })
    expect(() => Short.assert(closed)).toThrow('text: reading it threw: Unexpected end of JSON input')
  })

  test('refuse an asynchronous rule, whose promise would always pass', () => {
    const Free = contract('Free', { name: rule('free', async () => false) })
    expect(() => Free.is({ name: 'a' })).toThrow('The rule "free" is asynchronous')
  })

  test('never convert', () => {
    expect(contract('Link', { url: convert(URL) }).is({ url: 'https://example.com/' })).toBe(false)
  })
})

describe('field', () => {
  const Hit = contract('Hit', {
    file: field(String, { aliases: ['Path', 'path'] }),
    note: field(String, { optional: true }),
  })

  test('tries the name, then each alias', () => {
    expect(Hit.from({ file: 'own', Path: 'first' })).toEqual({ file: 'own' })
    expect(Hit.from({ file: null, Path: 'first', path: 'second' })).toEqual({ file: 'first' })
  })

  test('names the aliases of a missing member, and the alias that held a wrong value', () => {
    expect(() => Hit.assert({})).toThrow('file (or Path, path): wanted String, but it is missing')
    expect(() => Hit.assert({ Path: 1 })).toThrow('Hit: file (given as Path): wanted String, got number 1')
  })

  test('lets an optional member be absent, but not wrong', () => {
    expect([undefined, null, 'a', 1].map((note) => Hit.is({ file: '', note }))).toEqual([true, true, true, false])
  })
})

describe('a class as a template', () => {
  class Shape {
    sides = 0
    area(): number {
      return 0
    }
  }
  class Tile extends Shape {
    #secret = 1
    owner = null
    get label(): string {
      return `tile ${this.#secret}`
    }
  }
  const TileLike = contract('TileLike', Tile)

  test('asks for its public fields, methods and getters, inherited ones too', () => {
    expect(TileLike.is(new Tile())).toBe(true)
    expect(TileLike.is({ sides: 4, label: 'a', area: () => 1 })).toBe(true)
    expect(() => TileLike.assert({ sides: 'four', area: 1 })).toThrow(
      'sides: wanted Number, got string "four"; label: wanted a value, but it is missing; area: wanted Function, got',
    )
  })

  test('asks for parameter properties', () => {
    class Point {
      constructor(public x: number) {}
    }
    expect([{ x: 1 }, {}].map(contract('PointLike', Point).is)).toEqual([true, false])
  })

  test('asks for methods alone when the class cannot be built without arguments', () => {
    const UrlLike = contract('UrlLike', URL)
    expect([new URL('https://example.com/'), {}].map(UrlLike.is)).toEqual([true, false])
  })
})

describe.each([
  {
    library: 'zod',
    port: z.number().max(65535),
    note: z.string().optional(),
    list: z.string().transform((text) => text.split(',')),
    user: z.object({ tags: z.array(z.string()) }),
    slow: z.string().refine(async () => true),
  },
  {
    library: 'valibot',
    port: v.pipe(v.number(), v.maxValue(65535)),
    note: v.optional(v.string()),
    list: v.pipe(
      v.string(),
      v.transform((text) => text.split(',')),
    ),
    user: v.object({ tags: v.array(v.string()) }),
    slow: v.pipeAsync(
      v.string(),
      v.checkAsync(async () => true),
    ),
  },
])('a $library schema', ({ port, note, list, user, slow }) => {
  test('checks a member, and decides by itself whether it may be absent', () => {
    const Server = contract('Server', { port, note })
    expect(Server.is({ port: 80 })).toBe(true)
    expect(() => Server.assert({ port: 70000, note: 1 })).toThrow(/port: .*65535.*; note: .*string/)
  })

  test('transforms in from() alone', () => {
    const Csv = contract('Csv', { list })
    expect(Csv.assert({ list: 'a,b' })).toEqual({ list: 'a,b' })
    expect(Csv.view({ list: 'a,b' }).list).toBe('a,b')
    expect(Csv.from({ list: 'a,b' })).toEqual({ list: ['a', 'b'] })
  })

  test('is a whole shape', () => {
    const User = contract('User', user)
    expect(() => User.assert({ tags: ['a', 2] })).toThrow('User: tags[1]: ')
    expect({ ...User.view({ tags: [], extra: 1 }) }).toEqual({ tags: [] })
  })

  test('is refused when it is asynchronous', () => {
    expect(() => contract('Slow', { slow }).is({ slow: 'a' })).toThrow('The schema of slow is asynchronous')
  })
})

describe('view', () => {
  class Account {
    #balance = 0
    Owner = { Name: 'Ada' }
    secret = 'hidden'
    deposit(amount: number): number {
      return (this.#balance += amount)
    }
  }
  const Person = contract('Person', { name: field(String, { aliases: ['Name'] }) })
  const Wallet = contract('Wallet', { deposit: Function, owner: field(Person, { aliases: ['Owner'] }) })

  test('shows the contract’s names alone, and follows the original', () => {
    const account = new Account()
    const view = Wallet.view(account)
    account.Owner.Name = 'Grace'
    expect(inspect(view)).toBe("{ deposit: [Function: deposit], owner: { name: 'Grace' } }")
    expect(Object.keys(account)).toEqual(['Owner', 'secret'])
  })

  test('binds methods, each once', () => {
    const view = Wallet.view(new Account())
    const { deposit } = view
    expect([deposit(1), deposit(2)]).toEqual([1, 3])
    expect(view.deposit).toBe(deposit)
  })

  test('shows the items of a list through their contract', () => {
    const view = contract('Team', { people: [Person] }).view({ people: [{ Name: 'Ada', age: 36 }] })
    expect(JSON.stringify(view)).toBe('{"people":[{"name":"Ada"}]}')
  })

  test('refuses a write, and a value that does not fit', () => {
    expect(() => Object.assign(Person.view({ name: 'Ada' }), { name: 'x' })).toThrow('Set name on the original')
    expect(() => Person.view({})).toThrow('does not satisfy Person')
  })
})

describe('from', () => {
  const converted = (spec: any, value: unknown) => (contract('Box', { value: spec }).from({ value }) as any).value

  test.each([
    [Number, ' 12.5 ', 12.5],
    [Number, 12n, 12],
    [String, 12, '12'],
    [Boolean, 'False', false],
    [Boolean, 1, true],
    [BigInt, '9007199254740993', 9007199254740993n],
    [Date, '2024-02-29', new Date('2024-02-29')],
    [Date, 0, new Date(0)],
    [[Number], ['1', 2], [1, 2]],
    [Place, { file: 1, line: '2', extra: 3 }, { file: '1', line: 2 }],
    [convert(URL), 'https://example.com', new URL('https://example.com/')],
  ])('converts case %#', (spec, value, expected) => {
    expect(converted(spec, value)).toEqual(expected)
  })

  test.each([
    [Number, 'twelve'],
    [Number, ''],
    [Number, '12px'],
    [Number, []],
    [Number, true],
    [Number, '9007199254740993'],
    [String, {}],
    [String, null],
    [Boolean, 'maybe'],
    [BigInt, 1.5],
    [Date, 'room 12'],
    [Date, '2023-02-30'],
    [URL, 'https://example.com'],
    [convert(URL), 'no address'],
    [convert(Function), 'return 1'],
    [[Number], '12'],
  ])('refuses case %#', (spec, value) => {
    expect(() => converted(spec, value)).toThrow(/^Cannot convert to Box: value: wanted /)
  })

  test('shares no list with the original', () => {
    const list = [1]
    expect(converted([Number], list)).not.toBe(list)
    expect(converted(Array, list)).not.toBe(list)
  })

  test('keeps an inherited method working', () => {
    expect(
      contract('Lookup', { has: Function })
        .from(new Set([1]))
        .has(1),
    ).toBe(true)
  })
})

test.each([
  [() => contract('', []), "A contract's name must be a string that is not empty"],
  [() => contract('A', 3 as any), 'The shape of A must be a list of names, a class'],
  [() => contract('A', { size: 'number' as any }), 'A.size must be a class, a contract()'],
  [() => contract('A', { size: (() => true) as any }), 'A.size must be a class, a contract(), a rule()'],
  [() => contract('A', { pair: [String, Number] as any }), 'a list such as [Number]'],
  [() => field(String, { alias: 'x' } as any), 'field() has no option "alias"'],
  [() => field(String, { aliases: 'x' as any }), "A field's aliases must be a list of names"],
  [() => rule('even', undefined as any), 'The predicate of the rule "even" must be a function'],
])('a wrong definition is refused at once: %#', (define, message) => {
  expect(define).toThrow(message)
})
