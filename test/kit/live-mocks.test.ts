import { describe, expect, test } from 'vitest'
import { REALMS } from '../support/session.ts'
import { load, rejectEdit, sharedSession } from './shared-session.ts'

describe.each(REALMS)('in $realm', ({ sandbox }) => {
  const session = sharedSession(sandbox)

  const targets = [
    ['function', `function f() { return 'one' }; export const held = f, call = () => f()`, 'held'],
    ['arrow', `const f = () => 'one'; export const held = f, call = () => f()`, 'held'],
    [
      'method',
      `export class A { f() { return 'one' } }; export const call = A.prototype.f.bind(new A())`,
      `A.prototype, 'f'`,
    ],
    ['static', `export class A { static f() { return 'one' } }; export const call = A.f.bind(A)`, `A, 'f'`],
    ['instance', `class A { f() { return 'one' } }; export const a = new A(), call = () => a.f()`, `a, 'f'`],
    ['field', `class A { f = () => 'one' }; export const a = new A(), call = () => a.f()`, `a, 'f'`],
    ['literal', `export const a = { f() { return 'one' } }, call = () => a.f()`, `a, 'f'`],
    ['property', `export const a = { f: () => 'one' }, call = () => a.f()`, `a, 'f'`],
    [
      'inherited arrow',
      `const base = { f: () => 'one' }; export const a = Object.create(base), call = () => a.f()`,
      `a, 'f'`,
    ],
    ['closure', `const make = () => ({ f: () => 'one' }); export const a = make(), call = () => a.f()`, `a, 'f'`],
    ['checked', `export const f = checked([], () => 'one'), call = () => f()`, 'f'],
    [
      'decorated',
      `export class A { @checked([]) f() { return 'one' } }; export const call = () => new A().f()`,
      `A.prototype, 'f'`,
    ],
  ]

  test.each([
    ['its decorator is edited', '@checked([]) f', '@checked([Number]) f', 'A.prototype'],
    ['its decorator is removed', '@checked([]) f', 'f', 'A.prototype'],
    ['an override is added', '/* more */', `f() { return 'one' }`, 'b'],
  ])('a mock stays on a method when %s', async (name, from, to, target) => {
    const file = `${name}.ts`
    await load(session, {
      [file]: `import { checked } from 'molt-repl/kit'
        export class A { @checked([]) f() { return 'one' } }
        class B extends A { /* more */ }
        export const b = new B()`,
    })
    await session.evaluate(`const fake = mock(${target}, 'f', () => 'fake')`)
    await session.edit(file, from, to)
    expect(await session.value('b.f(1)')).toBe('fake')
    await session.evaluate('.undo')
    expect(await session.value('[b.f(), fake.restore(), b.f(), fake.calls]')).toEqual(['fake', null, 'one', [[1], []]])
    await session.save({})
  })

  test.each(targets)('a mock outlives an edit, a rollback and an undo: %s', async (name, source, target) => {
    const file = `${name}.ts`
    await load(session, { [file]: `import { checked } from 'molt-repl/kit'\n${source}` })
    await session.evaluate(`var mocked = mock(${target}, () => 'fake')`)
    await session.edit(file, 'one', 'two')
    expect(await session.value('call()')).toBe('fake')
    await rejectEdit(session, file, 'two', 'broken')
    expect(await session.value('call()')).toBe('fake')
    await session.edit(file, 'two', 'three')
    await session.evaluate('.undo')
    expect(await session.value('[call(), mocked.calls.length, mocked.restore() ?? call()]')).toEqual(['fake', 3, 'two'])
    await session.edit(file, 'three', 'four')
    expect(await session.value('call()')).toBe('four')
  })

  test('a mock on an instance or a subclass spares the others', async () => {
    await session.evaluate(`class Base { name() { return 'real' } }; class Sub extends Base {}`)
    await session.evaluate(
      `const one = new Base(); mock(one, 'name', () => 'one'); mock(Sub.prototype, 'name', () => 'sub')`,
    )
    expect(await session.value('[one, new Sub(), new Base()].map((each) => each.name())')).toEqual([
      'one',
      'sub',
      'real',
    ])
  })

  test('a mock in a file lasts as long as its statement', async () => {
    await load(session, {
      'setup.ts': `
        import { mock } from 'molt-repl/kit'
        export function mode() { return 'real' }
        mock(mode, () => 'fake')`,
    })
    await rejectEdit(session, 'setup.ts', "mock(mode, () => 'fake')", "mock(mode, String.bind(null, 'other'))")
    expect(await session.value('mode()')).toBe('fake')
    await session.edit('setup.ts', "mock(mode, () => 'fake')", '')
    expect(await session.value('mode()')).toBe('real')
    await session.evaluate('.undo')
    expect(await session.value('mode()')).toBe('fake')
  })

  test('a function that is not live is refused, with the remedy', async () => {
    await expect(session.evaluate('mock(Date.now, () => 0)')).rejects.toThrow("mock(object, 'name', fake)")
  })

  test('.trace sees calls of a mocked function and of a checked one', async () => {
    await session.evaluate('function half(n) { return n / 2 }; const twice = checked([Number], (n) => n * 2)')
    for (const input of ['mock(half, () => 0)', '.trace half', '.trace twice', 'half(8), twice(8)', '.untrace']) {
      await session.evaluate(input)
    }
    expect(session.seen.stdout).toContain('→ half(8)\n← 0\n→ twice(8)\n← 16\n')
  })

  test('withMocks nests, and ends when its call returns or throws', async () => {
    await session.evaluate(`function zone() { return 'real' }; function unit() { return 'real' }`)
    const nested = `withMocks([[zone, () => 'outer'], [unit, () => 'outer']], () =>
      [withMocks([[zone, () => 'inner']], () => [zone(), unit()]), zone()])`
    expect(await session.value(nested)).toEqual([['inner', 'outer'], 'outer'])
    await expect(session.evaluate(`withMocks([[zone, () => 'x']], () => { throw new Error(zone()) })`)).rejects.toThrow(
      'x',
    )
    expect(await session.value('zone()')).toBe('real')
  })

  test.skipIf(sandbox)('two scopes keep their own mocks through a reload', async () => {
    await load(session, {
      'region.ts': `
        export const region = () => 'real'
        export let open
        const gate = new Promise((resolve) => (open = resolve))
        export async function where() { await gate; return region() }`,
    })
    await session.evaluate(
      `const asked = [...['eu', 'us'].map((name) => withMocks([[region, () => name]], where)), where()]`,
    )
    await session.edit('region.ts', 'real', 'edited')
    expect(await session.value('open(), await Promise.all(asked)')).toEqual(['eu', 'us', 'edited'])
  })
})
