import * as fs from 'node:fs'
import { setTimeout as pause } from 'node:timers/promises'
import { describe, expect, test, vi } from 'vitest'
import { openDisk } from './disk.ts'
import { editors, git, STALL_MS } from './editors.ts'

const version = (n: number) => `export const first = ${n}\nexport const second = ${n}\nexport const third = ${n}\n`

describe.each([false, true])('with poll: %s', (poll) => {
  test.each(Object.entries(editors))('a file saved %s arrives whole, every time', async (_, save) => {
    const disk = openDisk({ 'my café/[id].ts': version(1) }, { poll })
    fs.utimesSync(disk.at('my café/[id].ts'), 1e9, 1e9)
    await disk.watch('my café/[id].ts')
    for (const n of poll ? [2, 3] : [2, 3, 4, 5]) {
      await save(disk.at('my café/[id].ts'), version(n))
      expect(await disk.next()).toEqual({ 'my café/[id].ts': version(n) })
    }
  })

  test('a file that stays empty or gone is reported, and so is its return', async () => {
    const disk = openDisk({ 'a.ts': 'a', 'b.ts': 'b' }, { poll })
    await disk.watch('a.ts', 'b.ts')
    disk.write({ 'a.ts': '' })
    fs.rmSync(disk.at('b.ts'))
    expect(await disk.next()).toEqual({ 'a.ts': '', 'b.ts': '! ENOENT' })
    disk.write({ 'b.ts': 'b' })
    expect(await disk.next()).toEqual({ 'b.ts': 'b' })
  })

  test('only changed bytes in watched files count', async () => {
    const disk = openDisk({ 'same.ts': '1', 'unwatched.ts': '1', 'last.ts': '1' }, { poll })
    disk.files.read(disk.at('unwatched.ts'), false)
    await disk.watch('same.ts', 'last.ts')
    disk.write({ 'same.ts': '1', 'unwatched.ts': '2', 'new.ts': '2', 'last.ts': '2' })
    expect(await disk.next()).toEqual({ 'last.ts': '2' })
  })

  test('a save between the read and the start of the watch is not missed', async () => {
    const disk = openDisk({ 'a.ts': '1' }, { poll })
    disk.files.read(disk.at('a.ts'), true)
    disk.write({ 'a.ts': '2' })
    expect(await disk.next()).toEqual({ 'a.ts': '2' })
  })

  test.each<[string, (folder: string, n: number) => unknown]>([
    ['removed and recreated at once', (folder) => fs.rmSync(folder, { recursive: true })],
    ['removed and recreated later', (folder) => (fs.rmSync(folder, { recursive: true }), pause(STALL_MS))],
    ['moved away and recreated', (folder, n) => fs.renameSync(folder, `${folder}.${n}`)],
  ])('a folder that is %s stays watched', async (_, remove) => {
    const disk = openDisk({ 'src/deep/a.ts': '0' }, { poll })
    await disk.watch('src/deep/a.ts')
    for (const n of [1, 3]) {
      await remove(disk.at('src'), n)
      disk.write({ 'src/deep/a.ts': `${n}` })
      expect(await disk.next()).toEqual({ 'src/deep/a.ts': `${n}` })
      disk.write({ 'src/deep/a.ts': `${n + 1}` })
      expect(await disk.next()).toEqual({ 'src/deep/a.ts': `${n + 1}` })
    }
  })

  test('a git checkout of hundreds of files is one burst', async () => {
    const names = Array.from({ length: 300 }, (_, index) => `src/${index % 10}/${index}.ts`)
    const treeOf = (n: number) => Object.fromEntries(names.map((name) => [name, version(n)]))
    const disk = openDisk({}, { poll })
    await git(disk.root, 'init')
    for (const n of [1, 2]) {
      disk.write(treeOf(n))
      await git(disk.root, 'add', '.')
      await git(disk.root, 'commit', '-m', `${n}`)
    }
    await disk.watch(...names)
    await git(disk.root, 'checkout', 'HEAD~')
    expect(await disk.next()).toEqual(treeOf(1))
  })

  test.each([
    ['./lib/deep/late.js', { 'lib/deep/late.ts': 'late' }, 'lib/deep/late.ts'],
    ['./lib', { 'lib/index.ts': 'late' }, 'lib/index.ts'],
    ['@/late', { 'src/late.ts': 'late' }, 'src/late.ts'],
    ['#late', { 'mapped/late.ts': 'late' }, 'mapped/late.ts'],
    ['late', { 'node_modules/late/index.js': 'late' }, 'node_modules/late/index.js'],
  ])('the file that %s failed to find is reported when it appears', async (specifier, tree, name) => {
    const disk = openDisk(
      {
        'package.json': { imports: { '#*': './mapped/*.js' } },
        'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
      },
      { poll },
    )
    expect(() => disk.resolve(specifier)).toThrow(specifier)
    await disk.watch()
    disk.write(tree)
    expect(await disk.next()).toEqual({ [name]: 'late' })
  })

  test('new scripts in a listed folder are reported, and nothing else there', async () => {
    const disk = openDisk({ 'all/b.ts': '', 'all/a.mjs': '', 'all/t.d.ts': '', 'all/sub/c.ts': '' }, { poll })
    expect(disk.files.list(disk.at('all'))).toEqual([disk.at('all/a.mjs'), disk.at('all/b.ts')])
    await disk.watch()
    disk.write({ 'all/.#c.ts': 'lock', 'all/notes.md': 'notes', 'all/c.ts': 'c' })
    expect(await disk.next()).toEqual({ 'all/c.ts': 'c' })
  })
})

test('saves arrive while the program fakes the timers', async () => {
  const disk = openDisk({ 'a.ts': '1' })
  vi.useFakeTimers()
  try {
    await disk.watch('a.ts')
    disk.write({ 'a.ts': '2' })
    expect(await disk.next()).toEqual({ 'a.ts': '2' })
  } finally {
    vi.useRealTimers()
  }
})

test('a file that is rewritten without a pause does not hold back the others', async () => {
  const disk = openDisk({ 'a.ts': '1', 'log.json': '0' })
  await disk.watch('a.ts', 'log.json')
  let count = 0
  const writer = setInterval(() => disk.write({ 'log.json': `${++count}` }), 2)
  try {
    disk.write({ 'a.ts': '2', 'log.json': `${++count}` })
    expect(await disk.next()).toMatchObject({ 'a.ts': '2' })
  } finally {
    clearInterval(writer)
  }
})
