import { describe, expect, test } from 'vitest'
import manifest from '../../package.json' with { type: 'json' }
import { runMolt, startMolt } from '../support/cli.ts'
import { createProject } from '../support/project.ts'

test('--version and --help answer, and a usage error exits with 2', async () => {
  const project = createProject()
  expect(await runMolt(project, ['--version'])).toMatchObject({ code: 0, stdout: `${manifest.version}\n` })
  expect((await runMolt(project, ['--help'])).stdout).toContain('molt run --watch FILE')
  expect(await runMolt(project, ['--nope'])).toMatchObject({ code: 2, stderr: expect.stringContaining('--nope') })
})

describe('molt run', () => {
  test('gives the program its arguments, standard input and exit code, in this very process', async () => {
    const project = createProject({
      'main.ts': `import { text } from 'node:stream/consumers'
        const input: string = await text(process.stdin)
        console.log(JSON.stringify([process.pid, process.argv.slice(1), input]))
        process.exitCode = 7`,
    })
    const { child, ended } = startMolt(project, ['run', 'main.ts', '--help', 'x'])
    child.stdin.end('piped')
    const { code, stdout } = await ended
    expect(JSON.parse(stdout)).toEqual([child.pid, [project.path('main.ts'), '--help', 'x'], 'piped'])
    expect(code).toBe(7)
  })

  test.each([
    ['a throw', 'type A = 1\nthrow new Error("boom")', 1, /boom[^]*main\.ts:2:7/],
    ['a late throw', 'setTimeout(() => { throw new Error("late") })', 1, /late/],
    ['a rejection', 'Promise.reject(new Error("unheard"))', 1, /unheard/],
    ['a syntax error', 'const a = 1\nconst = 2', 1, /main\.ts:2:7[^]*const = 2/],
    ['an await that cannot end', 'await new Promise(() => {})', 13, /top-level await/],
    ['process.exit', 'process.exit(3)', 3, /^$/],
    ['a handled throw', 'process.on("uncaughtException", () => console.error("mine")); throw 1', 0, /^mine\n$/],
  ])('ends as Node does after %s', async (_, source, code, stderr) => {
    const result = await runMolt(createProject({ 'main.ts': source }), ['run', 'main.ts'])
    expect(result).toMatchObject({ code, stderr: expect.stringMatching(stderr) })
  })

  test('lets the program fork a TypeScript file', async () => {
    const project = createProject({
      'main.ts': `import { fork } from 'node:child_process'
        fork('job.ts', ['--by', '2']).on('message', (value) => console.log(value)).send(21)`,
      'job.ts': `enum Argument { Factor = 3 }
        process.once('message', (n: number) => process.send!(n * Number(process.argv[Argument.Factor])))`,
    })
    expect(await runMolt(project, ['run', 'main.ts'])).toMatchObject({ code: 0, stdout: '42\n' })
  })

  test('names a file that is missing', async () => {
    const result = await runMolt(createProject(), ['run', 'absent.ts'])
    expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining('absent.ts') })
  })

  test('in the sandbox, waits for timers and fails on an uncaught error', async () => {
    const project = createProject({
      'main.ts': `setTimeout(() => console.log(typeof require), 1); export {}`,
      'late.ts': `setTimeout(() => { throw new Error('late') }, 1)`,
    })
    expect(await runMolt(project, ['run', '--sandbox', 'main.ts'])).toMatchObject({ code: 0, stdout: 'undefined\n' })
    expect((await runMolt(project, ['--sandbox', '-e', 'await new Promise(() => {})'])).code).toBe(13)
    const late = await runMolt(project, ['run', '--sandbox', 'late.ts'])
    expect(late).toMatchObject({ code: 1, stderr: expect.stringContaining('late') })
  })
})

test('-e and -p run TypeScript, with builtins as globals', async () => {
  const project = createProject()
  expect((await runMolt(project, ['-p', 'path.extname(process.argv[1] as string)', 'a.ts'])).stdout).toBe('.ts\n')
  expect(await runMolt(project, ['-e', 'await 1'])).toMatchObject({ code: 0, stdout: '' })
  expect((await runMolt(project, ['--sandbox', '-p', '[typeof fs]'])).stdout).toBe("[ 'undefined' ]\n")
})

describe('molt run --watch', () => {
  const program = `let count = 0
    function answer() { return 'old ' + ++count }
    process.stdin.on('data', () => console.log(answer()))
    console.log('started')`

  test('applies edits in place, outlives a broken one, and ends by the signal that it gets', async () => {
    const project = createProject({ 'main.ts': program })
    const { child, until, ended } = startMolt(project, ['run', '--watch', 'main.ts'])
    child.stdin.write('\n')
    await until('stdout', /old 1/)
    project.write({ 'main.ts': `${program}\n)` })
    await until('stderr', /old code still runs/)
    project.write({ 'main.ts': program.replace('old', 'new') })
    await until('stderr', /rebound answer/)
    child.stdin.write('\n')
    await until('stdout', /new 2/)
    child.kill('SIGTERM')
    expect(await ended).toMatchObject({ signal: 'SIGTERM', stdout: 'started\nold 1\nnew 2\n' })
  })

  test('waits for a fix to a program that fails at its start, and lets it exit', async () => {
    const project = createProject({ 'main.ts': 'throw new Error("not yet")' })
    const { until, ended } = startMolt(project, ['run', '--watch', '--poll', 'main.ts'])
    await until('stderr', /not yet/)
    project.write({ 'main.ts': 'process.exit(4)' })
    expect((await ended).code).toBe(4)
  })
})
