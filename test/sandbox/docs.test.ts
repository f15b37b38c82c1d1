import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import * as limits from '../../src/runtime/realms/isolate/limits.ts'

const root = new URL('../..', import.meta.url)
const page = readFileSync(new URL('docs/sandbox.md', root), 'utf8')

test('the example prints what its comments say', () => {
  const [, code = ''] = page.match(/```js\n(.*?)```/s)!
  const printed = execFileSync(process.execPath, ['--input-type=module'], { cwd: root, input: code, encoding: 'utf8' })
  expect(printed.trimEnd().split('\n')).toEqual(code.match(/(?<= \/\/ ).*/g))
})

test.each([
  ['--timeout MS', limits.DEFAULT_TIMEOUT],
  [`from ${limits.MIN_MEMORY_LIMIT} up`, limits.DEFAULT_MEMORY_LIMIT],
  ['Pending timers', limits.MAX_PENDING_TIMERS],
  ['Output', `${limits.OUTPUT_BURST / 2 ** 20} MB, then ${limits.OUTPUT_PER_SECOND / 2 ** 20} MB a second`],
  ['Unanswered', `${limits.MAX_PENDING_FUNCTION_CALLS}, of ${limits.MAX_PENDING_ARGUMENT_BYTES / 2 ** 20} MB in all`],
])('the table of limits is right about %s', (limit, value) => {
  expect(page).toMatch(new RegExp(`${limit}[^|]*\\| ${value} +\\|`))
})
