// The same saves as in saves.test.ts, seen from a running program: each applies, and the state is intact.
import { rmSync } from 'node:fs'
import { expect, test } from 'vitest'
import { startSession } from '../support/session.ts'
import { editors, git } from './editors.ts'

const FILE = 'my café/[id].ts'
const source = (version: number) => `export let made = 0
export class Counter {
  #count = 0
  constructor() {
    made++
  }
  next() {
    return \`é${version} \${++this.#count} \${made}\`
  }
}
`

async function startCounter() {
  const session = await startSession({ [FILE]: source(100) }, { watch: true })
  await session.evaluate(`import { Counter } from './${FILE}'; const counter = new Counter()`)
  let version = 100
  let calls = 0
  return {
    session,
    path: session.project.path(FILE),
    /** Has `write` save the next version, which the old object must then run. */
    async expectToApply(way: string, write: (text: string) => unknown) {
      const reload = session.next('reload')
      await write(source(++version))
      expect(await reload, way).toMatchObject({ ok: true, stale: [] })
      expect(await session.value('counter.next()'), way).toBe(`é${version} ${++calls} 1`)
    },
  }
}

test('every way of saving', async () => {
  const { session, path, expectToApply } = await startCounter()
  for (const [way, save] of Object.entries(editors)) await expectToApply(way, (text) => save(path, text))
  await expectToApply('into a recreated folder', (text) => {
    rmSync(session.project.path('my café'), { recursive: true })
    session.project.write({ [FILE]: text })
  })
})

test('every form of text', async () => {
  const { session, expectToApply } = await startCounter()
  const forms: Record<string, (text: string) => string | Buffer> = {
    'with a byte-order mark': (text) => `\uFEFF${text}`,
    'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
    'with a shebang': (text) => `#!/usr/bin/env molt\n${text}`,
    'as UTF-16, with all of these': (text) =>
      Buffer.from(`\uFEFF#!/usr/bin/env molt\n${text}`.replaceAll('\n', '\r\n'), 'utf16le'),
  }
  for (const [form, encode] of Object.entries(forms)) {
    await expectToApply(form, (text) => session.project.write({ [FILE]: encode(text) }))
  }
})

test.each([
  ['in a legacy encoding', Buffer.from(source(0), 'latin1'), /not valid UTF-8/],
  ['over 32 MB', Buffer.alloc(33 * 2 ** 20, ' '), /too large/],
  ['nested too deeply', `export const deep = ${'['.repeat(100_000)}${']'.repeat(100_000)}\n`, /deep/i],
])('a file %s is refused, and the next save applies', async (_, content, cause) => {
  const { session, expectToApply } = await startCounter()
  const report = await session.trySave({ [FILE]: content })
  expect(report).toMatchObject({ ok: false, error: { file: FILE, message: expect.stringMatching(cause) } })
  await expectToApply('afterwards', (text) => session.project.write({ [FILE]: text }))
})

test('a git checkout of hundreds of files is one reload', async () => {
  const names = Array.from({ length: 300 }, (_, index) => `src/${index % 10}/${index}.ts`)
  const treeOf = (step: number) =>
    Object.fromEntries(names.map((name) => [name, `let sum = 0\nexport const add = () => (sum += ${step})\n`]))
  const imports = names.map((name, index) => `import { add as add${index} } from './${name}'\n`)
  const all = `${imports.join('')}export const addAll = () => ${names.map((_, index) => `add${index}()`).join(' + ')}\n`
  const session = await startSession({ 'all.ts': all }, { watch: true })
  await git(session.project.folder, 'init')
  for (const step of [10, 1]) {
    session.project.write(treeOf(step))
    await git(session.project.folder, 'add', '.')
    await git(session.project.folder, 'commit', '-m', `${step}`)
  }
  await session.evaluate(`import { addAll } from './all.ts'; addAll()`)

  const reload = session.next('reload')
  await git(session.project.folder, 'checkout', 'HEAD~')
  expect((await reload).files.toSorted()).toEqual(names.toSorted())
  expect(await session.value('addAll()')).toBe(300 * 11)
})
