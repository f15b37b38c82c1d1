// How fast code runs in a watching session, against the same modules under plain Node.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { stripTypes } from '../support/javascript.ts'
import { CHECKOUT } from '../support/peers.ts'
import { Program } from '../support/program.ts'
import { MANIFEST, range } from '../support/projects.ts'
import { RUN, WATCH } from '../support/runners.ts'
import { scratchFolder, type Tree } from '../support/scratch.ts'
import { overhead, within, type Row } from '../support/table.ts'
import { readTree, WORKLOADS, type Workload } from './workloads.ts'

const EDITS = 100
/** The optimiser does not decide alike in every process, so each workload gets several pairs of them. */
const PAIRS = 3
const WARM_UPS = 12
const SAMPLES = 25
/** Code runs between edits too, so that the optimiser sees every version. */
const SHARE_BETWEEN_EDITS = 1 / 20
const STAGES = { fresh: 'fresh', edited: `after ${EDITS} edits` }
const TARGET = { each: 1.25, mean: 1.05 }

type Stage = keyof typeof STAGES
type Times = Record<'molt' | 'node', number>

export const speedMeasures = {
  all: () => measureSpeed(Object.keys(WORKLOADS)),
  each: Object.fromEntries(Object.keys(WORKLOADS).map((name) => [`speed:${name}`, () => measureSpeed([name])])),
}

async function measureSpeed(names: string[]): Promise<Row[]> {
  const results: { workload: Workload; pairs: Record<Stage, Times>[] }[] = []
  for (const name of names) results.push({ workload: WORKLOADS[name]!, pairs: await timePairs(name) })

  return (Object.keys(STAGES) as Stage[]).flatMap((stage) => {
    const rows: Row[] = []
    const logarithms: number[] = []
    for (const { workload, pairs } of results) {
      const { molt, node } = withMedianRatio(pairs.map((pair) => pair[stage]))
      const target = workload.hasNoTarget ? undefined : TARGET.each
      rows.push(overhead(`Speed, ${STAGES[stage]}: ${workload.title}`, molt, { name: 'node', time: node }, target))
      if (target) logarithms.push(Math.log(molt / node))
    }
    if (logarithms.length < 2) return rows
    const mean = Math.exp(logarithms.reduce((sum, each) => sum + each) / logarithms.length)
    return [{ measure: `Speed, ${STAGES[stage]}: geometric mean`, molt: '', ...within(mean, TARGET.mean) }, ...rows]
  })
}

async function timePairs(name: string): Promise<Record<Stage, Times>[]> {
  const workload = WORKLOADS[name]!
  const programs = readTree(join(CHECKOUT, 'bench/programs/speed'))
  const tree = { ...MANIFEST, ...programs, ...workload.library?.(), 'main.ts': mainFile(name) }
  const plain = scratchFolder(tree)
  await stripTypes(plain)

  const pairs = []
  while (pairs.length < PAIRS) {
    const live = scratchFolder(tree)
    const molt = new Program(WATCH.molt.command(), live)
    const node = new Program(RUN.node.command(), plain)
    const fresh = await typicalSample(molt, node, workload.size)
    for (const edit of range(EDITS)) {
      const [file, opening] = workload.hotSpots[edit % workload.hotSpots.length]!
      writeFileSync(join(live, file), withStatement(tree, file, opening, `void ${edit};`))
      const [report] = (await molt.output.next(/^(.*reloaded.*)\n/m)).groups
      if (!report!.includes('rebound')) throw new Error(`An edit to ${file} rebound nothing: ${report}`)
      await sample(molt, node, Math.ceil(workload.size * SHARE_BETWEEN_EDITS))
    }
    pairs.push({ fresh, edited: await typicalSample(molt, node, workload.size) })
    await Promise.all([molt.stop(), node.stop()])
  }
  return pairs
}

/** Short runs in turns: whatever else slows the machine slows both halves of a sample alike. */
async function typicalSample(molt: Program, node: Program, size: number): Promise<Times> {
  const samples: Times[] = []
  while (samples.length < WARM_UPS + SAMPLES) samples.push(await sample(molt, node, size))
  return withMedianRatio(samples.slice(WARM_UPS))
}

function withMedianRatio(samples: Times[]): Times {
  return samples.toSorted((left, right) => left.molt / left.node - right.molt / right.node)[samples.length >> 1]!
}

async function sample(molt: Program, node: Program, size: number): Promise<Times> {
  const [nodeTime, expected] = await node.ask(`${size}`)
  const [moltTime, actual] = await molt.ask(`${size}`)
  if (actual !== expected) throw new Error(`molt computed ${actual} where Node computed ${expected}.`)
  return { molt: Number(moltTime), node: Number(nodeTime) }
}

function withStatement(tree: Tree, file: string, opening: string, statement: string): string {
  if (!tree[file]?.includes(opening)) throw new Error(`${file} has no ${opening}`)
  return tree[file].replace(opening, `${opening} ${statement}`)
}

function mainFile(name: string): string {
  return `import { run } from './${name}.ts'
process.stdin.on('data', (size) => {
  const startedAt = performance.now()
  const result = run(Number(String(size)))
  console.log('answer ' + (performance.now() - startedAt) + ' ' + result)
})
`
}
