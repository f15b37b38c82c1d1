import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Program } from '../support/program.ts'
import { EDITED, generateProject } from '../support/projects.ts'
import { WATCH } from '../support/runners.ts'
import { scratchFolder } from '../support/scratch.ts'
import { rounded, type Row } from '../support/table.ts'

const RELOADS = 2000
const WARM_UP = 200
const LINES_IN_8_KB = 360
const KIB = 1024
const TARGET_KIB = 5

const ANSWER_WITH_MEMORY = `
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
setFlagsFromString('--expose-gc')
const collect = runInNewContext('gc')
process.stdin.on('data', (line) => {
  if (!line.includes('memory')) return console.log('answer ' + total())
  for (let pass = 0; pass < 3; pass++) collect()
  const { heapUsed, external, rss } = process.memoryUsage()
  console.log('answer ' + (heapUsed + external) + ' ' + rss)
})
`

export async function heap(): Promise<Row[]> {
  const project = generateProject({ lines: LINES_IN_8_KB, behaviour: ANSWER_WITH_MEMORY })
  const folder = scratchFolder(project.tree)
  const program = new Program(WATCH.molt.command(), folder)
  await program.ask('total')

  let version = 1
  async function memoryAfter(reloads: number): Promise<number[]> {
    while (version <= reloads) {
      writeFileSync(join(folder, EDITED), project.edited(++version))
      await program.output.next(/reloaded .*\n/)
      const [total] = await program.ask('total')
      if (Number(total) !== project.total(version)) throw new Error(`Version ${version} answered ${total}.`)
    }
    return (await program.ask('memory')).map(Number)
  }

  const before = await memoryAfter(WARM_UP)
  const after = await memoryAfter(RELOADS)
  const [used = NaN, resident = NaN] = after.map((bytes, index) => (bytes - before[index]!) / (RELOADS - WARM_UP) / KIB)
  return [
    {
      measure: 'Heap growth, reloads 200 to 2,000 of an 8 KB module',
      molt: `${rounded(used)} KiB a reload`,
      target: `under ${TARGET_KIB} KiB`,
      met: used < TARGET_KIB,
    },
    { measure: 'Resident memory growth, the same reloads', molt: `${rounded(resident)} KiB a reload` },
  ]
}
