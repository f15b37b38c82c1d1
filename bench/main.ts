// `npm run bench [NAME…]`: measures molt beside its peers, and prints the ratios as a Markdown table.
import { heap } from './measures/heap.ts'
import { idle } from './measures/idle.ts'
import { addField, bigFile, save, scale } from './measures/saves.ts'
import { speedMeasures } from './measures/speed.ts'
import { oneLine, prompt, start } from './measures/starts.ts'
import { describePeers } from './support/peers.ts'
import { describeMachine, markdownTable, type Row } from './support/table.ts'
import { cleanUp } from './support/scratch.ts'

type Measure = () => Promise<Row[]>

const MEASURES: Record<string, Measure> = {
  speed: speedMeasures.all,
  save,
  scale,
  'big-file': bigFile,
  'add-field': addField,
  start,
  prompt,
  'one-line': oneLine,
  heap,
  idle,
}
const BY_NAME: Record<string, Measure> = { ...MEASURES, ...speedMeasures.each }

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(MEASURES)
const unknown = names.find((name) => !Object.hasOwn(BY_NAME, name))
if (unknown !== undefined) {
  console.error(`There is no measure named ${unknown}. Choose from: ${Object.keys(BY_NAME).join(', ')}.`)
  process.exit(2)
}

const machine = describeMachine()
const rows: Row[] = []
for (const name of names) {
  const startedAt = performance.now()
  console.error(`${name}…`)
  try {
    const measured = await BY_NAME[name]!()
    rows.push(...measured)
    // A run that is cut short has still told what it found.
    if (names.length > 1) console.error(markdownTable(measured))
    console.error(`${name} took ${Math.round((performance.now() - startedAt) / 1000)} s`)
  } catch (error) {
    // A missed target is a result. A wrong answer is not.
    console.error(`${name} failed: ${(error as Error).message}`)
    rows.push({ measure: name, molt: 'failed', met: false })
    process.exitCode = 1
  }
  await cleanUp()
}
console.log(`${markdownTable(rows)}\n\n${machine} ${describePeers()}`)
