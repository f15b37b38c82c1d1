import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { describe, expect, test } from 'vitest'
import { createProject, type Project } from '../support/project.ts'

const root = fileURLToPath(new URL('../..', import.meta.url))
const molt = join(root, 'bin/molt.js')

function node(project: Project, args: string[], env = {}) {
  return spawnSync(process.execPath, args, {
    cwd: project.folder,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    timeout: 60_000,
    killSignal: 'SIGKILL',
  })
}

function run(code: string, ...flags: string[]) {
  return node(createProject({ 'main.ts': code }), [molt, 'run', '--sandbox', ...flags, 'main.ts'])
}

describe('molt run --sandbox', () => {
  test('ends when the last timer has run', () => {
    const code = `setInterval(() => {}, 1e6).unref(); setTimeout(() => console.log('late'), 20); console.error('early')`
    expect(run(code)).toMatchObject({ status: 0, stdout: 'late\n', stderr: 'early\n' })
  })

  test.each([
    [`\nthrow new Error('at once')`, [], /at once.*main\.ts:2/s],
    [`setInterval(() => { throw new Error('later') })`, [], /later.*main\.ts:1/s],
    [`Promise.reject(new Error('unhandled'))`, [], /unhandled.*main\.ts:1/s],
    [`import 'node:fs'`, [], /sandbox forbids 'node:fs'/],
    ['for (;;);', ['--timeout', '200'], /Timed out/],
    ['setTimeout(() => { for (;;); })', ['--timeout', '200'], /Timed out/],
    ['for (const all = []; ; ) all.push(new Array(1e5).fill(0))', ['--memory-limit', '64'], /memory limit of 64 MB/],
  ])('fails on %s', (code, flags, message) => {
    expect(run(code, ...flags)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) })
  })

  test('leaves no loop behind when molt is killed', async () => {
    const { folder } = createProject({ 'main.ts': 'console.log(); for (;;);' })
    const child = spawn(process.execPath, [molt, 'run', '--sandbox', '--timeout', '1000000', 'main.ts'], {
      cwd: folder,
    })
    await once(child.stdout, 'data')
    child.kill('SIGKILL')
    // The sandbox's process holds the same pipes, so they close only when it has ended too.
    expect(await once(child, 'close')).toEqual([null, 'SIGKILL'])
  })
})

describe('without the addon', () => {
  /** A copy of molt in `molt/`, with every package but isolated-vm. */
  function copyOfMolt(): Project {
    const project = createProject()
    for (const part of ['bin', 'dist', 'package.json']) {
      cpSync(join(root, part), project.path(`molt/${part}`), { recursive: true })
    }
    mkdirSync(project.path('molt/node_modules'))
    for (const name of readdirSync(join(root, 'node_modules')).filter((name) => !name.startsWith('isolated-vm'))) {
      symlinkSync(join(root, 'node_modules', name), project.path(`molt/node_modules/${name}`), 'junction')
    }
    return project
  }

  test('--sandbox runs nothing and prints the command to run, and the rest of molt works', () => {
    const project = copyOfMolt()
    const env = { XDG_CACHE_HOME: project.path('cache') }
    expect(node(project, ['molt/bin/molt.js', '--sandbox', '-e', `console.log('ran')`], env)).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining(project.path('molt/dist/install-sandbox.js')),
    })
    expect(node(project, ['molt/bin/molt.js', '-p', '1 + 1'], env)).toMatchObject({ status: 0, stdout: '2\n' })
  })

  test('an install that fails says what it needs', () => {
    const project = copyOfMolt()
    project.write({ cache: 'a file, where a folder should be' })
    expect(node(project, ['molt/dist/install-sandbox.js'], { XDG_CACHE_HOME: project.path('cache') })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('XDG_CACHE_HOME chooses the folder'),
    })
  })
})

test('with the addon, the installer does nothing', () => {
  expect(node(createProject(), [join(root, 'dist/install-sandbox.js')])).toMatchObject({ status: 0, stdout: '' })
})
