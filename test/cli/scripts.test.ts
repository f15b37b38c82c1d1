import { describe, expect, test } from 'vitest'
import { InputSplitter } from '../../src/repl/scripted/input-splitter.ts'
import { runMolt, startMolt } from '../support/cli.ts'
import { createProject } from '../support/project.ts'

test.each([
  ['a block', 'function f() {\n\n  return 1\n}\nf()', ['function f() {\n\n  return 1\n}', 'f()']],
  ['a chain', '[1]\n  .map(f)\n  .length\n.vars', ['[1]\n  .map(f)\n  .length', '.vars']],
  ['else on its own line', 'if (a) b()\nelse c()\nd', ['if (a) b()\nelse c()', 'd']],
  ['a template', '`\n.exit\n// text\n`', ['`\n.exit\n// text\n`']],
  ['a shebang and comments', '#!/usr/bin/env molt\n// note\n\n1', ['1']],
  ['a bracket that starts a line', 'const a = 1\n[a]', ['const a = 1', '[a]']],
  ['a group', '// begin input\na()\nfunction a() {}\n// end input', ['a()\nfunction a() {}']],
])('lines become inputs: %s', (_, text, inputs) => {
  const splitter = new InputSplitter()
  const found = [...text.split('\n').flatMap((line) => splitter.push(line)), ...splitter.flush()]
  expect(found.map(({ code }) => code)).toEqual(inputs)
})

describe('piped input', () => {
  test('prints values and output in order, goes on after an error, and exits with 1', async () => {
    const project = createProject({ 'lib.ts': 'export const base: number = 20' })
    const result = await runMolt(project, ['lib.ts'], 'const a = base + 1\nconsole.log("hi"); a\nnope\na * 2')
    expect(result).toMatchObject({ code: 1, stdout: 'hi\n21\n42\n', stderr: expect.stringContaining('nope') })
  })

  test('may be UTF-16, and a legacy encoding is refused', async () => {
    const project = createProject()
    expect((await runMolt(project, [], Buffer.from("\ufeff'é'\r\n", 'utf16le'))).stdout).toBe("'é'\n")
    const legacy = await runMolt(project, [], Buffer.from("'é'\n", 'latin1'))
    expect(legacy).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('not valid UTF-8') })
  })

  test('answers a writer that waits, and stops at .exit', async () => {
    const { child, until, ended } = startMolt(createProject(), [])
    child.stdin.write('6 * 7\n')
    await until('stdout', /42/)
    child.stdin.write('.exit\n1\n')
    expect(await ended).toMatchObject({ code: 0, stdout: '42\n' })
  })
})

describe('a .molt file', () => {
  test.each([
    ['an error', 'nope()'],
    ['an unknown command', '.nope'],
    ['an unhandled rejection', 'void Promise.reject(new Error("nope"))'],
  ])('ends at %s, with its place', async (_, input) => {
    const project = createProject({ 'steps.molt': `// steps\n[\n  1,\n]\n${input}\n'unreached'\n` })
    const result = await runMolt(project, ['run', 'steps.molt'])
    expect(result).toMatchObject({
      code: 1,
      stdout: '[ 1 ]\n',
      stderr: expect.stringMatching(/^steps\.molt:5: .*nope/),
    })
  })

  describe.each([
    ['run', ['run', 'steps.molt']],
    ['loaded', ['steps.molt']],
    ['run in the sandbox', ['run', '--sandbox', 'steps.molt']],
  ])('when %s', (_, args) => {
    const played = (text: string) => runMolt(createProject({ 'steps.molt': text, 'lib.ts': 'export {}' }), args, '')

    test('has its own lines in a stack trace', async () => {
      const { stderr } = await played('// steps\nfunction f() {\n  throw new Error()\n}\nif (f) {\n  f()\n}\n')
      expect(stderr).toMatch(/at f \(.*steps\.molt:3:9\)\n +at .*steps\.molt:6:3/)
    })

    test.each([
      ['a syntax error', '// steps\n\nconst list = [\n  1 2,\n]\n', '> 4 |   1 2,'],
      ['a missing export', `// steps\n\nimport {\n  nope,\n} from './lib.ts'\n`, '> 4 |   nope,'],
    ])('has its own lines in the code frame of %s', async (_, text, row) => {
      expect((await played(text)).stderr).toContain(row)
    })
  })

  test('may be saved as UTF-16 with CRLF', async () => {
    const project = createProject({ 'steps.molt': Buffer.from("\ufeff.out\r\n'é' +\r\n  1\r\n", 'utf16le') })
    expect(await runMolt(project, ['run', 'steps.molt'])).toMatchObject({ code: 0, stdout: "'é1'\n" })
  })
})

describe('--json', () => {
  async function exchange(lines: (string | object)[]) {
    const input = lines.map((line) => `${typeof line === 'string' ? line : JSON.stringify(line)}\n`).join('')
    const { code, stdout } = await runMolt(createProject(), ['--json'], input)
    const messages = stdout
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line))
    return { code, messages, reply: (id: unknown) => messages.find((message) => message.id === id) }
  }

  test('answers requests that were sent at once, and wraps all output in events', async () => {
    const { code, messages, reply } = await exchange([
      { id: 1, op: 'eval', code: 'console.log("a"); void require("node:fs").writeSync(1, "raw")' },
      { id: 2, op: 'eval', code: 'const alpha = Promise.resolve(1); alpha' },
      { id: 'c', op: 'complete', code: '1 + alp' },
    ])
    expect(code).toBe(0)
    expect(messages[0]).toEqual({ event: 'ready' })
    const output = messages.slice(0, messages.indexOf(reply(1))).filter(({ event }) => event === 'stdout')
    expect(output.map(({ text }) => text).sort()).toEqual(['a\n', 'raw'])
    expect(reply(2)).toEqual({ id: 2, ok: true, value: 'Promise { 1 }' })
    expect(reply('c')).toMatchObject({ items: ['alpha'], start: 4 })
  })

  test('explains each malformed line and goes on', async () => {
    const { messages, reply } = await exchange([
      '{oops',
      '[]',
      { id: 1, op: 'toString' },
      { id: 2, op: 'eval' },
      { id: 3, op: 'eval', code: '1' },
    ])
    expect(messages.filter(({ id }) => id === null).map(({ error }) => error.message)).toEqual([
      expect.stringContaining('not valid JSON'),
      expect.stringContaining('not a JSON object'),
    ])
    expect(reply(1).error.message).toContain('Unknown op')
    expect(reply(2).error.message).toContain('needs "code"')
    expect(reply(3).value).toBe('1')
  })
})
