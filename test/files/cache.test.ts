import * as fs from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { afterEach, expect, test, vi } from 'vitest'
import { createCache } from '../../src/runtime/files/cache/index.ts'
import { makeFolder } from './disk.ts'

afterEach(() => vi.unstubAllEnvs())

function useCacheFolder() {
  const folder = makeFolder().at('cache')
  vi.stubEnv('MOLT_CACHE', folder)
  return { folder, pack: () => join(folder, fs.readdirSync(folder)[0]!) }
}

function store(entries: Record<string, string>, project = '/project') {
  const cache = createCache(project)
  for (const [key, value] of Object.entries(entries)) cache.set(key, value)
  cache.close()
}

function recall(...keys: string[]) {
  const cache = createCache('/project')
  const values = keys.map((key) => cache.get(key))
  cache.close()
  return values
}

test('later runs get what earlier ones stored, exactly or not at all', () => {
  useCacheFolder()
  store({ a: 'café 🦀', empty: '' })
  store({ b: '2', half: '\ud83e' })
  expect(recall('a', 'empty', 'b', 'half', 'c')).toEqual(['café 🦀', '', '2', undefined, undefined])
})

test('two runs at once both keep their entries', () => {
  useCacheFolder()
  const [first, second] = [createCache('/project'), createCache('/project')]
  for (const cache of [first, second]) cache.get('a')
  first.set('a', '1')
  second.set('b', '2')
  for (const cache of [first, second]) cache.close()
  expect(recall('a', 'b')).toEqual(['1', '2'])
})

test('it is private to the user, and a pack that others can write is not trusted', () => {
  const { folder, pack } = useCacheFolder()
  store({ a: '1' })
  expect([folder, pack()].map((path) => fs.statSync(path).mode & 0o777)).toEqual([0o700, 0o600])
  fs.chmodSync(pack(), 0o666)
  expect(recall('a')).toEqual([undefined])
})

test('damage never gives a wrong value, and the next run repairs it', () => {
  const { pack } = useCacheFolder()
  const entries = { a: 'first value', b: 'second value' }
  store(entries)
  const whole = fs.readFileSync(pack())
  const places = fc.nat(whole.length - 1)
  const property = fc.property(places, fc.nat(255), fc.option(places), (place, byte, length) => {
    const damaged = Buffer.from(whole).fill(byte, place, place + 1)
    fs.writeFileSync(pack(), damaged.subarray(0, length ?? undefined))
    for (const [key, value] of Object.entries(entries)) expect([value, undefined]).toContain(recall(key)[0])
    store(entries)
    expect(recall('a', 'b')).toEqual(Object.values(entries))
  })
  fc.assert(property, { seed: 1 })
})

test('a folder that cannot be written, or none, only makes it forget', () => {
  for (const folder of [makeFolder({ file: '' }).at('file/cache'), '']) {
    vi.stubEnv('MOLT_CACHE', folder)
    store({ a: '1' })
    expect(recall('a')).toEqual([undefined])
  }
})

test('a pack stays bounded over many runs, and keeps what is in use', () => {
  const { pack } = useCacheFolder()
  const megabyte = 'x'.repeat(2 ** 20)
  store({ used: 'kept' })
  for (let run = 0; run < 30; run++) {
    const cache = createCache('/project')
    expect(cache.get('used')).toBe('kept')
    cache.set(`run ${run}`, megabyte)
    cache.close()
    expect(fs.statSync(pack()).size).toBeLessThan(13 * 2 ** 20)
  }
})

test('the folder keeps a bounded number of projects, and files that are not its own', () => {
  const { folder } = useCacheFolder()
  fs.mkdirSync(folder)
  for (const name of ['notes.txt', ...Array.from({ length: 220 }, (_, n) => `molt-${10_000_000 + n}.pack`)]) {
    fs.writeFileSync(join(folder, name), '')
    fs.utimesSync(join(folder, name), 1e9, 1e9)
  }
  store({ a: '1' })
  expect(fs.readdirSync(folder)).toHaveLength(201)
  expect(fs.readdirSync(folder)).toContain('notes.txt')
  expect(recall('a')).toEqual(['1'])
})
