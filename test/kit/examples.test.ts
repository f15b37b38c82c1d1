import { execFile } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'

const root = join(import.meta.dirname, '../..')
const ARROW = '// → '

const molt = (...args: string[]) => promisify(execFile)(process.execPath, ['bin/molt.js', ...args], { cwd: root })

test.each(['notifications', 'desk', 'patterns'])('%s.molt prints what its arrows show', async (name) => {
  const file = `modules/${name}.molt`
  const arrows = readFileSync(join(root, file), 'utf8')
    .split(/\r?\n/)
    .filter((line) => line.startsWith(ARROW))
  const { stdout } = await molt('run', file)
  expect(stdout.trimEnd().split('\n')).toEqual(arrows.map((line) => line.slice(ARROW.length)))
})

test('importing the examples prints nothing and leaves nothing running', async () => {
  const imports = ['notifications', 'desk', 'patterns'].map((name) => `import './modules/${name}.ts'`)
  expect(await molt('-e', imports.join('\n'))).toEqual({ stdout: '', stderr: '' })
})
