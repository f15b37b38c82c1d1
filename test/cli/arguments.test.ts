import { expect, test } from 'vitest'
import { parseInvocation } from '../../src/cli/invocation.ts'

const parse = (line: string) => parseInvocation(line.split(' ').filter(Boolean))

test.each([
  ['', { kind: 'prompt', files: [] }],
  ['a.ts lib --poll', { kind: 'prompt', files: ['a.ts', 'lib'] }],
  ['-- run', { kind: 'prompt', files: ['run'] }],
  ['run a.ts --watch -h', { kind: 'run', file: 'a.ts', args: ['--watch', '-h'] }],
  ['--watch run a.ts x', { kind: 'watch', file: 'a.ts', args: ['x'] }],
  ['run steps.molt', { kind: 'play', file: 'steps.molt' }],
  ['run STEPS.MOLT', { kind: 'play' }],
  ['-e 1 run --json', { kind: 'eval', code: '1', print: false, args: ['run', '--json'] }],
  ['-pe 1', { kind: 'eval', code: '1', print: true }],
  ['-p -e 1', { kind: 'eval', code: '1', print: true }],
  ['--print=-1', { kind: 'eval', code: '-1', print: true }],
  ['attach api', { kind: 'attach', name: 'api' }],
])('molt %s', (line, task) => {
  expect(parse(line).task).toMatchObject(task)
})

test('options carry their values', () => {
  expect(parse('--sandbox --timeout 50 --memory-limit=64 --listen=api').settings).toMatchObject({
    sandbox: { timeout: 50, memoryLimit: 64 },
    listen: 'api',
  })
  expect(parse('--inspect-brk=[::1]:0').settings.inspect).toEqual({ host: '::1', port: 0, wait: true })
})

test.each([
  ['--sandbx', 'Did you mean --sandbox?'],
  ['run', 'needs a file'],
  ['-e', '-e needs a value'],
  ['--json=1', 'takes no value'],
  ['--watch a.ts', 'molt run --watch FILE'],
  ['--timeout 5', 'needs --sandbox'],
  ['--sandbox --timeout 5s', 'whole number of milliseconds'],
  ['--sandbox --inspect', 'cannot reach into the sandbox'],
  ['--inspect=99999', 'PORT or HOST:PORT'],
  ['run --listen a.ts', '--listen does not apply'],
  ['run steps.molt --sandbox', 'Options go before steps.molt'],
])('molt %s is refused', (line, message) => {
  expect(() => parse(line)).toThrow(message)
})
