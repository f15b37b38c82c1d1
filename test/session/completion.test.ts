import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { LocalClient } from '../../src/repl/local-client.ts'
import { Project } from '../support/project.ts'
import { REALMS } from '../support/session.ts'

describe.each(REALMS)('in $realm', ({ sandbox }) => {
  let project: Project
  let client: LocalClient
  beforeAll(async () => {
    project = new Project({ 'lib/shop.ts': '', 'lib/notes.txt': '' })
    const options = { live: true, watch: false, poll: false, output: 'events' } as const
    client = new LocalClient({ ...options, cwd: project.folder, sandbox: sandbox ? {} : undefined })
    await client.evaluate(`let effects = 0
      class Cart { items = [{ price: 3 }]; total() { return this.items.length } get noisy() { effects++; return this } }
      const cart = new Cart()
      const spy = new Proxy({}, { ownKeys: () => (effects++, []), get: () => effects++, getPrototypeOf: () => (effects++, null) })`)
  })
  afterAll(async () => {
    await client.close()
    project.remove()
  })

  test.each([
    ['1 + car', ['cart']],
    ['cart.', ['items', 'noisy', 'total']],
    ['f(cart?.items[0]!.pri', ['price']],
    ['`${cart.to', ['toLocaleString', 'toString', 'total']],
    ['cart.total().toFi', ['toFixed']],
    ['"cart.to', []],
    ['// car', []],
    ["import { a } from './lib/", ['./lib/shop.ts']],
    ['.un', ['.undo', '.untrace']],
    ['.load l', ['lib/']],
    ['.source Cart.tot', ['total']],
  ])('%s completes', async (code, items) => {
    expect((await client.complete(code)).items).toEqual(items)
  })

  test('a preview shows the value of pure code', async () => {
    expect(await client.preview('cart.items.map((item) => item.price as number)')).toBe('[ 3 ]')
    expect(await client.preview('[1, 2, 3, 4, 5, 6, 7]')).toBe('[ 1, 2, 3, 4, 5, 6, 7 ]')
  })

  test('neither has a side effect', async () => {
    for (const code of ['cart.noisy.', 'spy.', 'spy.a.', '(effects++).', 'cart.items.pop().']) {
      expect((await client.complete(code)).items, code).toEqual([])
    }
    for (const code of [
      'effects++',
      'cart.noisy',
      'cart.items.pop()',
      'const effects = 9',
      'console.log(1)',
      '.exit',
    ]) {
      expect(await client.preview(code), code).toBeUndefined()
    }
    await client.preview('spy')
    await client.evaluate('.vars')
    expect(await client.evaluate('[effects, cart.items.length]')).toEqual({ ok: true, value: '[ 0, 1 ]' })
  })
})
