// What `npm pack` makes, installed by npm far from the checkout. It reaches the registry unless npm's cache has it all.
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, readdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { Project } from '../support/project.ts'

const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url))
const NOT_COPIED = ['.git', 'node_modules', 'dist']
const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund']
const COUNTER = `export class Counter {
  #count = 0
  next(): number {
    return (this.#count += 1)
  }
}
`

const scratch = new Project({ 'app/package.json': '{ "type": "module" }' })
const app = scratch.path('app')

async function run(cwd: string, command: string, ...args: string[]) {
  try {
    return (await promisify(execFile)(command, args, { cwd })).stdout
  } catch (error: any) {
    throw new Error(`${error.message}${error.stdout}`, { cause: error })
  }
}

beforeAll(async () => {
  // Packing builds, and other tests are running from the checkout's dist/.
  for (const name of readdirSync(CHECKOUT).filter((each) => !NOT_COPIED.includes(each))) {
    cpSync(join(CHECKOUT, name), scratch.path(`source/${name}`), { recursive: true })
  }
  symlinkSync(join(CHECKOUT, 'node_modules'), scratch.path('source/node_modules'))
  await run(scratch.path('source'), 'npm', 'pack', '--pack-destination', scratch.folder)
  scratch.write({ source: null })
  const tarball = scratch.path(readdirSync(scratch.folder).find((name) => name.endsWith('.tgz'))!)
  await run(app, 'npm', ...INSTALL, '--prefix', app, tarball)
  await run(scratch.folder, 'npm', ...INSTALL, '--global', '--prefix', scratch.path('global'), tarball)
}, 300_000)

afterAll(() => scratch.remove())

test.each([
  ['globally', 'global/bin/molt'],
  ['as a dependency', 'app/node_modules/.bin/molt'],
])('installed %s, a saved method reaches an old object, and the kit resolves', async (_, command) => {
  const project = new Project({ 'counter.ts': COUNTER })
  const molt = spawn(scratch.path(command), ['--json'], { cwd: project.folder, stdio: ['pipe', 'pipe', 'inherit'] })
  const closed = once(molt, 'close')
  onTestFinished(async () => {
    molt.stdin.end()
    await closed
    project.remove()
  })
  const lines = createInterface(molt.stdout)[Symbol.asyncIterator]()
  async function next(isWanted: (message: any) => boolean): Promise<unknown> {
    const message = JSON.parse((await lines.next()).value)
    return isWanted(message) ? message : next(isWanted)
  }
  function evaluate(code: string) {
    molt.stdin.write(`${JSON.stringify({ id: 1, op: 'eval', code })}\n`)
    return next(({ id }) => id === 1)
  }

  const first = await evaluate(`import { Counter } from './counter.ts'; const counter = new Counter(); counter.next()`)
  expect(first).toMatchObject({ value: '1' })
  project.write({ 'counter.ts': project.edited('counter.ts', '+= 1', '+= 10') })
  expect(await next(({ event }) => event === 'reload')).toMatchObject({ ok: true })
  expect(await evaluate('counter.next()')).toMatchObject({ value: '11' })
  const found = await evaluate(`import { instances } from 'molt-repl/kit'; instances(Counter).includes(counter)`)
  expect(found).toMatchObject({ value: 'true' })
})

test('a program imports the library', async () => {
  scratch.write({
    'app/main.js': `import { createSession } from 'molt-repl'
      const session = await createSession()
      console.log(await session.evaluate('(6 as number) * 7'))
      await session.close()`,
  })
  expect(await run(app, process.execPath, 'main.js')).toBe('42\n')
})

test('the types resolve, and need no other package', async () => {
  const compilerOptions = { module: 'nodenext', lib: ['es2022'], types: [], strict: true, skipDefaultLibCheck: true }
  scratch.write({
    'app/tsconfig.json': JSON.stringify({ compilerOptions, files: ['typed.ts'] }),
    'app/typed.ts': `import { createSession } from 'molt-repl'
      import { instances } from 'molt-repl/kit'
      const session = await createSession()
      export const printed: string = await session.evaluate('1')
      export const dates: Date[] = instances(Date)
      // @ts-expect-error Code is a string.
      session.evaluate(1)
      // @ts-expect-error They are dates.
      export const maps: Map<string, string>[] = instances(Date)`,
  })
  expect(await run(app, process.execPath, join(CHECKOUT, 'node_modules/typescript/bin/tsc'), '--noEmit')).toBe('')
})
