import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'

test('an unknown measure is refused with the list of measures, which the manual describes', () => {
  const args = ['bin/molt.js', 'run', 'bench/main.ts', 'sped']
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' })
  expect([status, stderr]).toEqual([2, expect.stringContaining('no measure named sped')])

  const offered = /Choose from: (.*)\./.exec(stderr)![1]!.split(', ')
  const manual = readFileSync('docs/performance.md', 'utf8')
  const described = [...manual.matchAll(/^\| `([a-z-]+)` /gm)].map(([, name]) => name)
  expect(described).toEqual(offered.filter((name) => !name.includes(':')))
})
