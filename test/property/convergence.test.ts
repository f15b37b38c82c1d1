import { createRequire } from 'node:module'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { Project } from '../support/project.ts'
import { openSession } from '../support/session.ts'
import { edit, OBSERVE, program, render } from './programs.ts'

const RUNS = Number(process.env.PROPERTY_RUNS ?? 25)
const SEED = Number(process.env.PROPERTY_SEED ?? 2026)
const require = createRequire(import.meta.url)
const observe = new Function(`return ${OBSERVE}`)()

/** What plain Node makes of the files. */
function coldStart(files: Record<string, string>) {
  const project = new Project(files)
  const setInterval = vi.spyOn(globalThis, 'setInterval').mockReturnValue(undefined as never)
  try {
    const [lib, main] = ['lib.mjs', 'main.mjs'].map((file) => require(join(project.folder, file)))
    return { seen: JSON.parse(observe(lib, main, { ...lib, ...main })), timers: setInterval.mock.calls.length }
  } finally {
    setInterval.mockRestore()
    project.remove()
  }
}

test('edits converge on a cold start once what is stale is rerun, and a rejected edit changes nothing', async () => {
  const session = await openSession()
  let serial = 0
  const countTimers = `process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length`
  const property = fc.asyncProperty(program, fc.array(edit, { minLength: 4, maxLength: 8 }), async (start, edits) => {
    const folder = `run${serial++}`
    const inFolder = (files: object) =>
      Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]))
    const timersBefore = await session.value(countTimers)
    const look = async () => ({
      seen: JSON.parse(await session.value(`(${OBSERVE})(lib, main, held)`)),
      timers: (await session.value(countTimers)) - timersBefore,
    })
    let current = start
    session.project.write(inFolder(render(current)))
    await session.evaluate(`import * as lib from './${folder}/lib.mjs'; import * as main from './${folder}/main.mjs'`)
    await session.evaluate('const held = { ...lib, ...main }')
    try {
      for (const { from, take, fault } of edits) {
        const next = { ...current, ...Object.fromEntries(take.map((slot) => [slot, from[slot]])) }
        const before = await look()
        const report = await session.trySave(inFolder(render(next, fault)))
        expect(report.ok || report.error).toEqual(
          fault ? expect.objectContaining({ file: `${folder}/main.mjs` }) : true,
        )
        if (!report.ok) {
          expect(await look()).toEqual(before)
          await session.save(inFolder(render(current)))
          continue
        }
        current = next
        for (const { name, command } of report.stale) {
          // Only a migration can give an old instance what its constructor's arguments would have.
          await session.evaluate(command ?? `.rerun ${folder}/main.mjs:${name.startsWith('Thing') ? 'thing' : name}`)
        }
        expect(await look()).toEqual(coldStart(render(current)))
      }
    } finally {
      await session.trySave(inFolder(render(current)))
    }
  })
  try {
    await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true })
  } finally {
    await session.close()
  }
}, 600_000)
