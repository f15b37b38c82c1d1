// Plays docs/kit.md from top to bottom in one session.
import { readFileSync } from 'node:fs'
import { transformSync } from 'esbuild'
import { expect, test } from 'vitest'
import { createSession } from '../../src/index.ts'
import { InputSplitter } from '../../src/repl/scripted/input-splitter.ts'
import { startSession, type TestSession } from '../support/session.ts'

const page = readFileSync(new URL('../../docs/kit.md', import.meta.url), 'utf8')
const blocks = [...page.matchAll(/^```ts\n(.*?)\n```$/gms)].map((found) => found[1])
const OUTCOME = /^\/\/ ([→✗] .*)$/m

async function type(session: TestSession, block: string) {
  const splitter = new InputSplitter()
  const parts = block.split(OUTCOME)
  for (let at = 0; at < parts.length; at += 2) {
    const inputs = [...parts[at].split('\n').flatMap((line) => splitter.push(line)), ...splitter.flush()]
    const shown = parts[at + 1]
    const last = shown && inputs.pop()
    for (const { code } of inputs) await session.evaluate(code)
    if (!last) continue
    const outcome = await session.evaluate(last.code).then(
      (value) => `→ ${value}`,
      (error) => `✗ ${error.message}`,
    )
    expect(outcome, last.code).toBe(shown)
  }
}

async function save(session: TestSession, file: string, block: string) {
  const report = await session.trySave({ [file]: block })
  expect(report.ok ? undefined : `✗ ${report.error.message}`, file).toBe(OUTCOME.exec(block)?.[1])
}

async function runAsTest(session: TestSession, block: string) {
  const define = { 'import.meta.dirname': JSON.stringify(session.project.folder) }
  const bodies: (() => Promise<void>)[] = []
  const imports = { createSession, expect, test: (_title: string, body: () => Promise<void>) => bodies.push(body) }
  new Function('require', transformSync(block, { loader: 'ts', format: 'cjs', define }).code)(() => imports)
  expect(bodies).toHaveLength(1)
  await bodies[0]()
}

test('the examples in docs/kit.md give the results that they show', async () => {
  const session = await startSession()
  expect(blocks.length).toBeGreaterThan(10)
  for (const block of blocks) {
    const file = /^\/\/ (\S+\.ts)\n/.exec(block)?.[1]
    if (file === undefined) await type(session, block)
    else if (file.endsWith('.test.ts')) await runAsTest(session, block)
    else await save(session, file, block)
  }
})
