import { execFile } from 'node:child_process'
import * as fs from 'node:fs'
import { homedir, tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { buildSync } from 'esbuild'
import { afterEach, beforeEach, expect, test } from 'vitest'
import { historyPath, MAX_FILE_BYTES, openHistory } from '../../src/repl/terminal/history-file.ts'

let folder: string
let path: string
beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), 'molt-history-'))
  path = join(folder, 'history')
})
afterEach(() => fs.rmSync(folder, { recursive: true }))

const open = () => openHistory(path, (warning) => expect.fail(warning))

test('MOLT_HISTORY names the file, and turns it off when empty', () => {
  expect(historyPath({})).toBe(join(homedir(), '.molt_history'))
  expect(historyPath({ MOLT_HISTORY: path })).toBe(path)
  expect(historyPath({ MOLT_HISTORY: '' })).toBeUndefined()
})

test('an entry of several lines is one line of JSON, in a file that only its owner can read', () => {
  fs.writeFileSync(path, '', { mode: 0o644 })
  open().add('if (a) {\n  "é"\n}')
  expect(fs.readFileSync(path, 'utf8')).toBe('{"code":"if (a) {\\n  \\"é\\"\\n}"}\n')
  expect(open().entries).toEqual(['if (a) {\n  "é"\n}'])
  if (process.platform !== 'win32') expect(fs.statSync(path).mode & 0o777).toBe(0o600)
})

test('unknown fields and damaged lines cost no other entry', () => {
  fs.writeFileSync(path, '\ufeff{"code":"a","later":1}\r\nnull\n\0\0\n{"code":7}\n{"code":"b"}\n{"code":"cut sh')
  open().add('c')
  expect(open().entries).toEqual(['a', 'b', 'c'])
})

test('the history is bounded, and keeps the newest entries', () => {
  const history = open()
  const entries = Array.from({ length: 200 }, (_, index) => `${index}`.padEnd(10_000))
  entries.forEach(history.add)
  const kept = open().entries
  expect(kept).toEqual(entries.slice(-kept.length))
  expect(kept.join('').length / MAX_FILE_BYTES).toSatisfy((files: number) => files > 1 && files < 2.1)
})

test('shells that write at once lose nothing, even as the file fills', async () => {
  const outfile = join(folder, 'history-file.cjs')
  buildSync({ entryPoints: ['src/repl/terminal/history-file.ts'], format: 'cjs', outfile })
  const script = `const [, module, path, name] = process.argv
    for (let i = 0; i < 300; i++) require(module).appendHistory(path, (name + i).padEnd(1000))`
  const names = ['a', 'b', 'c']
  await Promise.all(names.map((name) => promisify(execFile)(process.execPath, ['-e', script, outfile, path, name])))
  expect(fs.existsSync(`${path}.1`)).toBe(true)
  expect(new Set(open().entries).size).toBe(900)
})

test('a file that cannot be written is reported once', () => {
  const warnings: string[] = []
  const history = openHistory(folder, (warning) => warnings.push(warning))
  history.add('a')
  history.add('b')
  expect(warnings).toEqual([expect.stringMatching(/History is not being saved.*MOLT_HISTORY/)])
})
