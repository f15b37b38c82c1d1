import { describe, expect, test } from 'vitest'
import { REALMS } from '../support/session.ts'
import { load, rejectEdit, sharedSession } from './shared-session.ts'

describe.each(REALMS)('in $realm', ({ sandbox }) => {
  const session = sharedSession(sandbox)

  /** `app.ts` loads `stores/` beside it, and uses `disk`. */
  function loadApp(folder: string, files: Record<string, string> = {}) {
    return load(session, {
      [`${folder}/app.ts`]: `
        import { contract, implementations } from 'molt-repl/kit'
        const Store = contract('Store', { read: Function })
        export const stores = await implementations(Store, './stores')
        stores.use('disk')`,
      [`${folder}/stores/disk.ts`]: `export const read = () => 'disk'`,
      ...files,
    })
  }

  test('named exports, a default object and a default class are all implementations', async () => {
    await loadApp('forms', {
      'forms/stores/object.js': `export default { text: 'object', read() { return this.text } }`,
      'forms/stores/class.ts': `export default class { #reads = 0; read() { return ++this.#reads } }`,
    })
    expect(await session.value('stores.names.map((name) => stores.get(name).read())')).toEqual([1, 'disk', 'object'])
    await session.edit('forms/stores/class.ts', '++this.#reads', '++this.#reads * 10')
    expect(await session.value(`stores.get('class').read()`)).toBe(20)
  })

  test('a held method follows use(), edits, rollbacks and undo', async () => {
    await loadApp('held', { 'held/stores/cloud.ts': `export const read = () => 'cloud'` })
    await session.evaluate(`const { read } = stores.current; stores.use('cloud')`)
    await session.edit('held/stores/cloud.ts', 'cloud', 'edited')
    await rejectEdit(session, 'held/stores/cloud.ts', 'edited', 'broken')
    expect(await session.value('read()')).toBe('edited')
    await session.evaluate('.undo')
    expect(await session.value('read()')).toBe('cloud')
  })

  test('a new file joins only once it fits, and a deleted one leaves unless it is in use', async () => {
    await loadApp('join')
    const refused = await session.trySave({ 'join/stores/tape.ts': `export const rewind = () => 'tape'` })
    expect(refused).toMatchObject({
      ok: false,
      error: { message: expect.stringContaining('tape.read: wanted Function') },
    })
    expect(JSON.stringify(refused)).not.toContain('kit.js')
    expect(await session.value('stores.names')).toEqual(['disk'])
    await session.edit('join/stores/tape.ts', 'rewind', 'read')
    expect(await session.value('stores.names')).toEqual(['disk', 'tape'])

    const inUse = await session.trySave({ 'join/stores/disk.ts': null })
    expect(inUse).toMatchObject({ ok: false, error: { message: expect.stringContaining('"disk" is in use') } })
    expect(await session.value('stores.current.read()')).toBe('disk')
    await session.evaluate(`stores.use('tape')`)
    await session.save({})
    expect(await session.value('stores.names')).toEqual(['tape'])
  })

  test('a contract and its implementations can change in one save', async () => {
    await loadApp('rename')
    const { project } = session
    await session.save({
      'rename/app.ts': project.edited('rename/app.ts', 'read:', 'fetch:'),
      'rename/stores/disk.ts': project.edited('rename/stores/disk.ts', 'read', 'fetch'),
    })
    expect(await session.value('stores.current.fetch()')).toBe('disk')
  })

  test('a contract that its implementations do not meet yet is rejected', async () => {
    await loadApp('grow')
    const before = session.project.read('grow/app.ts')
    const report = await session.trySave({ 'grow/app.ts': before.replace('read:', 'write: Function, read:') })
    expect(report).toMatchObject({ ok: false, error: { message: expect.stringContaining('disk.write') } })
    expect([await session.value('stores.names'), session.seen.notices]).toEqual([['disk'], []])
    await session.edit('grow/stores/disk.ts', 'const read', 'const write = () => true, read')
    expect(await session.value('stores.current.write()')).toBe(true)
  })

  test("a statement's use() is taken back by a rollback and an undo, but not over a later one", async () => {
    await loadApp('choose', { 'choose/stores/tape.ts': `export const read = () => 'tape'` })
    await rejectEdit(session, 'choose/app.ts', `use('disk')`, `use('tape')`)
    expect(await session.value('stores.current.read()')).toBe('disk')
    await session.edit('choose/app.ts', `use('disk')`, `use('tape')`)
    expect(await session.value('stores.current.read()')).toBe('tape')
    await session.evaluate('.undo')
    expect(await session.value('stores.current.read()')).toBe('disk')
    await session.save({})
    await session.evaluate(`stores.use('disk')`)
    await rejectEdit(session, 'choose/app.ts', `use('tape')`, `use('tape' + '')`)
    expect(await session.value('stores.current.read()')).toBe('disk')
  })

  test('.undo stops at a reload that only added a file', async () => {
    await loadApp('stop')
    await session.edit('stop/stores/disk.ts', `'disk'`, `'edited'`)
    await session.save({ 'stop/stores/tape.ts': `export const read = () => 'tape'` })
    await expect(session.evaluate('.undo')).rejects.toThrow('only added or removed a file')
    expect(await session.value('stores.current.read()')).toBe('edited')
    await session.evaluate('.undo')
    expect(await session.value('stores.current.read()')).toBe('disk')
    await session.save({})
  })

  test('a folder that is renamed is rejected until the path follows it', async () => {
    await loadApp('move')
    const moved = { 'move/stores': null, 'move/drivers/disk.ts': `export const read = () => 'moved'` }
    expect(await session.trySave(moved)).toMatchObject({ error: { message: expect.stringContaining('Cannot list') } })
    expect(await session.value('stores.current.read()')).toBe('disk')
    await session.edit('move/app.ts', './stores', './drivers')
    await session.edit('move/drivers/disk.ts', 'moved', 'edited')
    expect(await session.value('stores.current.read()')).toBe('edited')
  })

  test('a missing folder that only the prompt asked for rejects one reload', async () => {
    await loadApp('typed', { 'typed/extra/one.ts': 'export const read = () => 1' })
    await session.evaluate(`const extra = await implementations(contract('Store', ['read']), './typed/extra')`)
    expect((await session.trySave({ 'typed/extra': null })).ok).toBe(false)
    await session.edit('typed/stores/disk.ts', `'disk'`, `'edited'`)
    expect(await session.value('stores.current.read()')).toBe('edited')
  })

  test('wrong names and folders are refused with the choices', async () => {
    await loadApp('wrong')
    await expect(session.evaluate(`stores.use('fax')`)).rejects.toThrow(
      'no Store named "fax" in ./stores. There are: disk',
    )
    await session.evaluate(`const unused = await implementations(contract('Store', ['read']), './wrong/stores')`)
    await expect(session.evaluate('unused.current.read()')).rejects.toThrow('No Store is in use yet: call use(name)')
    await expect(session.evaluate(`await implementations(contract('A', []), './nowhere')`)).rejects.toThrow('nowhere')
  })
})
