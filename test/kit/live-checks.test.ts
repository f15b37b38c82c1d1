import { describe, expect, test } from 'vitest'
import { REALMS } from '../support/session.ts'
import { load, rejectEdit, sharedSession } from './shared-session.ts'

describe.each(REALMS)('in $realm', ({ sandbox }) => {
  const session = sharedSession(sandbox)

  test('a contract follows its template class through an edit, a rollback and an undo', async () => {
    await load(session, { 'shape.ts': 'export class Shape { sides = 0 }' })
    await session.evaluate(`const ShapeLike = contract('ShapeLike', Shape)`)
    const verdicts = '[{ sides: 3 }, { sides: 3, name: "", area() {} }].map(ShapeLike.is)'
    expect(await session.value(verdicts)).toEqual([true, true])
    await rejectEdit(session, 'shape.ts', '0', '0; name = ""')
    expect(await session.value(verdicts)).toEqual([true, true])
    await session.edit('shape.ts', '0', '0; name = ""')
    expect(await session.value(verdicts)).toEqual([false, true])
    await session.evaluate('.undo')
    expect(await session.value(verdicts)).toEqual([true, true])
    await session.edit('shape.ts', '; name = ""', '; area() {}')
    expect(await session.value(verdicts)).toEqual([false, true])
  })

  test('a held contract follows edits to its shape, a rollback and an undo', async () => {
    await load(session, {
      'point.ts': `
        import { checked, contract } from 'molt-repl/kit'
        export const Point = contract('Point', { x: Number })
        export const Other = contract('Point', ['z'])
        export const draw = checked([Point], () => 'drawn')`,
    })
    await session.evaluate('const HeldPoint = Point')
    const verdicts = '[HeldPoint === Point, HeldPoint.is({ x: 1 }), Other.is({ z: 1 })]'
    await rejectEdit(session, 'point.ts', 'x:', 'y:')
    expect(await session.value(verdicts)).toEqual([true, true, true])
    expect(await session.edit('point.ts', 'x:', 'y:')).toMatchObject({ stale: [] })
    expect(await session.value(verdicts)).toEqual([true, false, true])
    await expect(session.evaluate('draw({ x: 1 })')).rejects.toThrow('y: wanted Number')
    await session.evaluate('.undo')
    expect(await session.value(verdicts)).toEqual([true, true, true])
  })

  test('a held contract runs an edited rule, and a held view runs an edited method', async () => {
    await load(session, {
      'lamp.ts': `
        import { contract, rule } from 'molt-repl/kit'
        export const Light = contract('Light', { watts: rule('dim', (watts) => watts < 10), shine: Function })
        export class Lamp { watts = 5; shine() { return 'glow' } }`,
    })
    await session.evaluate('const { is } = Light, { shine } = Light.view(new Lamp())')
    await session.edit('lamp.ts', '< 10', '< 3')
    await session.edit('lamp.ts', 'glow', 'blaze')
    expect(await session.value('[is(new Lamp()), shine()]')).toEqual([false, 'blaze'])
  })

  test('a checked function follows edits to its body, its parameter names and its specs', async () => {
    await load(session, {
      'scale.ts': `
        import { checked } from 'molt-repl/kit'
        export const scale = checked([Number], function scale(size) { return size * 2 })`,
    })
    await session.evaluate('const heldScale = scale')
    await session.edit('scale.ts', '(size) { return size * 2', '(width) { return width * 3')
    expect(await session.value('heldScale(1)')).toBe(3)
    await expect(session.evaluate('heldScale("1")')).rejects.toThrow('Bad call of scale: width: wanted Number')
    await session.edit('scale.ts', '[Number]', '[String]')
    expect(await session.value('scale("2")')).toBe(6)
  })

  test('old instances follow edits to a decorated method, its advice and its decorators', async () => {
    await load(session, {
      'box.ts': `
        import { annotation, checked } from 'molt-repl/kit'
        const quoted = annotation((proceed) => '<' + proceed() + '>')
        export class Box { @quoted @checked([Number]) pack(count) { return count + ' items' } }
        export const box = new Box()`,
    })
    await session.edit('box.ts', 'items', 'things')
    expect(await session.value('box.pack(1)')).toBe('<1 things>')
    await session.edit('box.ts', "'<'", "'<<'")
    expect(await session.value('box.pack(1)')).toBe('<<1 things>')
    await expect(session.evaluate('box.pack("1")')).rejects.toThrow('Bad call of Box.pack: count: wanted Number')
    await rejectEdit(session, 'box.ts', '@quoted ', '')
    expect(await session.value('box.pack(1)')).toBe('<<1 things>')
    await session.edit('box.ts', '@quoted @checked([Number])', '@checked([String])')
    expect(await session.value('box.pack("a")')).toBe('a things')
    await session.evaluate('.undo')
    expect(await session.value('box.pack(1)')).toBe('<<1 things>')
  })

  test('instances() finds subclasses and nothing else, and a migration runs once', async () => {
    await load(session, {
      'pets.ts': `
        import { instances } from 'molt-repl/kit'
        export class Pet { age = 1 }
        export class Cat extends Pet {}
        export const pets = [new Pet(), new Cat()]
        new Pet()`,
    })
    expect(await session.value('[instances(Pet).length, instances(Cat)[0] === pets[1]]')).toEqual([2, true])
    await session.edit('pets.ts', '        new Pet()', 'for (const pet of instances(Pet)) pet.age *= 12')
    await session.edit('pets.ts', 'Pet {}', 'Pet { purr() {} }')
    expect(await session.value('pets.map((pet) => pet.age)')).toEqual([12, 12])
  })
})
