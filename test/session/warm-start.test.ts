// A second session in one folder runs from the first one's cached code and bytecode.
import { readdirSync, statSync } from 'node:fs'
import { expect, onTestFinished, test, vi } from 'vitest'
import { createSession } from '../../src/index.ts'
import { createProject } from '../support/project.ts'

const COUNTER = `let made = 0
export class Counter {
  #count = made++
  next() { return (this.#count += 1) }
}
export const fail = () => { throw new Error('on line 6') }`

test('cached modules take edits, give true traces, and are not stored again', async () => {
  const project = createProject({
    'counter.ts': COUNTER,
    'hidden.ts': `export const load = new Function('return imp' + 'ort("node:os")')`,
  })
  vi.stubEnv('MOLT_CACHE', project.path('cache'))
  onTestFinished(() => void vi.unstubAllEnvs())
  const sizes = []
  for (const run of ['cold', 'warm']) {
    project.write({ 'counter.ts': COUNTER })
    const session = await createSession({ cwd: project.folder, watch: false })
    onTestFinished(() => session.close())
    session.on('stderr', () => {})
    await session.evaluate(`import { Counter, fail } from './counter.ts'; import { load } from './hidden.ts'`)
    expect(await session.evaluate('const counter = new Counter(); counter.next()')).toBe('1')
    expect(await session.evaluate('try { fail() } catch (error) { error.stack }')).toContain('counter.ts:6')
    expect(await session.evaluate('typeof (await load()).cpus')).toBe(`'function'`)
    project.write({ 'counter.ts': COUNTER.replace('+= 1) }', '+= this.#step + made) }\n#step = 9') })
    await session.reload()
    expect(await session.evaluate('counter.next()'), run).toBe('11')
    await session.close()
    sizes.push(statSync(project.path(`cache/${readdirSync(project.path('cache'))[0]}`)).size)
  }
  expect(sizes[1]).toBe(sizes[0])
})
