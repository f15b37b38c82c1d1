// From the start of a write to the moment that the running program prints the new version.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { transformSync } from 'esbuild'
import { stripTypes } from '../support/javascript.ts'
import { Program } from '../support/program.ts'
import { EDITED, generateProject, type Shape } from '../support/projects.ts'
import { WATCH, type Runner } from '../support/runners.ts'
import { scratchFolder } from '../support/scratch.ts'
import { median, overhead, speedUp, type Row, type Timing } from '../support/table.ts'

/** A slow runner gets fewer edits. */
const EDITS = { fewest: 7, most: 25 }
const ENOUGH_MS = 6000
/** For a runner to open its watches and finish compiling in the background. */
const AFTER_START_MS = 1500
/** Longer than any runner takes two saves for one. */
const BETWEEN_EDITS_MS = 250

export async function save(): Promise<Row[]> {
  const shape = { modules: 1000 }
  const measure = 'Save to first run, 1,000 modules'
  const { time, first } = await timeSaves(WATCH.molt, shape)
  const tsx = await timeSaves(WATCH.tsx, shape)
  return [
    speedUp(measure, time, await timeSaves(WATCH.bun, shape), 5),
    speedUp(measure, time, await timeSaves(WATCH.deno, shape), 25),
    speedUp(measure, time, tsx, 100),
    speedUp(measure, time, await timeSaves(WATCH.vite, shape)),
    speedUp(measure, time, await timeSaves(WATCH.node, shape)),
    speedUp("The session's first save, 1,000 modules", first, { name: tsx.name, time: tsx.first }),
  ]
}

export async function scale(): Promise<Row[]> {
  const small = { ...(await timeSaves(WATCH.molt, { modules: 2 })), name: '2 modules, 1 instance' }
  const modules = await timeSaves(WATCH.molt, { modules: 10_000 })
  const instances = await timeSaves(WATCH.molt, { instances: 1_000_000 })
  return [
    overhead('Save to first run, 10,000 modules', modules.time, small, 1.5),
    overhead('Save to first run, 1,000,000 instances', instances.time, small, 1.5),
  ]
}

export async function bigFile(): Promise<Row[]> {
  const shape = { lines: 3000 }
  const { time } = await timeSaves(WATCH.molt, shape)
  return [speedUp('Save to first run, a file of 3,000 lines', time, await timeSaves(WATCH.deno, shape), 5)]
}

export async function addField(): Promise<Row[]> {
  const shape = { instances: 100_000, addsFields: true }
  // Each edit makes every instance larger, so both sizes must get the same number.
  const { time } = await timeSaves(WATCH.molt, shape, EDITS.fewest)
  const fivefold = await timeSaves(WATCH.molt, { ...shape, instances: 500_000 }, EDITS.fewest)
  return [
    speedUp('Add a field, 100,000 instances', time, await timeSaves(WATCH.tsx, shape, EDITS.fewest), 1),
    overhead('Add a field, 500,000 instances', fivefold.time, { name: '5 times 100,000', time: 5 * time }, 1.25),
  ]
}

async function timeSaves(runner: Runner, shape: Shape, mostEdits = EDITS.most): Promise<Timing & { first: number }> {
  const project = generateProject(shape)
  const folder = scratchFolder(project.tree)
  if (runner.needsJavaScript) await stripTypes(folder)
  const path = join(folder, runner.needsJavaScript ? EDITED.replace('.ts', '.js') : EDITED)
  const program = new Program(runner.command(), folder)

  async function running(version: number): Promise<number> {
    const at = await program.output.expect('version', version)
    await program.output.expect('total', project.total(version))
    // The peers may start over. In molt, one object must have counted every version.
    if (runner === WATCH.molt) await program.output.expect('seen', version)
    return at
  }

  await running(1)
  await pause(AFTER_START_MS)
  const times: number[] = []
  const deadline = performance.now() + ENOUGH_MS
  while (times.length < EDITS.fewest || (times.length < mostEdits && performance.now() < deadline)) {
    const version = times.length + 2
    const source = project.edited(version)
    const text = runner.needsJavaScript ? transformSync(source, { loader: 'ts' }).code : source
    await pause(BETWEEN_EDITS_MS)
    const savedAt = performance.now()
    writeFileSync(path, text)
    times.push((await running(version)) - savedAt)
  }
  await program.stop()
  return { name: runner.name, time: median(times), first: times[0]! }
}
