// Runs the examples of docs/scripting.md.
import { execFile } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { FLAGS, spellingOf } from '../../src/cli/flags.ts'
import { runMolt, startMolt } from '../support/cli.ts'
import { createProject } from '../support/project.ts'

const manual = readFileSync(new URL('../../docs/scripting.md', import.meta.url), 'utf8')
const blocks = (language: string) =>
  [...manual.matchAll(/^```(\w+)\n([^]*?)^```/gm)].filter((match) => match[1] === language).map((match) => match[2]!)

test('every option is listed', () => {
  for (const flag of FLAGS) expect(manual).toContain(`| \`${spellingOf(flag)}\``)
})

test('the .molt file prints what is shown', async () => {
  const project = createProject({ 'counter.ts': blocks('ts')[0]!, 'steps.molt': blocks('molt')[0]! })
  expect(await runMolt(project, ['run', 'steps.molt'])).toMatchObject({ code: 0, stdout: blocks('text')[0] })
})

test.each(blocks('js'))('library example %# prints its comments', async (source) => {
  const library = JSON.stringify(new URL('../../dist/index.js', import.meta.url))
  const project = createProject({ 'example.mjs': source.replace("'molt-repl'", library) })
  const { stdout } = await promisify(execFile)(process.execPath, ['example.mjs'], { cwd: project.folder })
  expect(stdout).toBe([...source.matchAll(/\) \/\/ (.*\n)/g)].map((match) => match[1]).join(''))
})

test('the protocol answers as shown', async () => {
  const { child, until } = startMolt(createProject(), ['--json'])
  let received = 0
  for (const line of blocks('jsonl')[0]!.trim().split('\n')) {
    if (line.startsWith('→')) {
      child.stdin.write(`${line.slice(2)}\n`)
      continue
    }
    const [, message] = await until('stdout', new RegExp(`^(?:.*\n){${received++}}(.*)\n`))
    expect(JSON.parse(message!)).toMatchObject(JSON.parse(line.slice(2)))
  }
})
