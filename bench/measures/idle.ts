import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { Program } from '../support/program.ts'
import { EDITED, generateProject } from '../support/projects.ts'
import { WATCH } from '../support/runners.ts'
import { scratchFolder } from '../support/scratch.ts'
import type { Row } from '../support/table.ts'

const measure = 'Processor time when idle, 10,000 watched files'
/** V8 shrinks its heap once, up to half a minute after a program falls quiet. */
const SETTLE_MS = 45_000
const IDLE_MS = 10_000
/** The unit of the times in /proc. */
const TICK_MS = 10

export async function idle(): Promise<Row[]> {
  if (process.platform !== 'linux') return [{ measure, molt: 'measured on Linux only' }]
  const behaviour = `process.stdin.on('data', () => console.log('answer ' + total()))`
  const project = generateProject({ modules: 10_000, behaviour })
  const folder = scratchFolder(project.tree)
  const program = new Program(WATCH.molt.command(), folder)
  await program.ask('total')
  await pause(SETTLE_MS)
  const before = ticksOf(program.pid)
  await pause(IDLE_MS)
  const used = (ticksOf(program.pid) - before) * TICK_MS

  // Not watching at all would be idle too.
  writeFileSync(join(folder, EDITED), project.edited(2))
  await program.output.next(/reloaded .*\n/)
  const [total] = await program.ask('total')
  if (Number(total) !== project.total(2)) throw new Error(`After a save, the program answered ${total}.`)
  return [
    { measure, molt: `${used} ms in ${IDLE_MS / 1000} s`, target: `one ${TICK_MS} ms tick`, met: used <= TICK_MS },
  ]
}

/** User and system time of a process and all its descendants. */
function ticksOf(pid: number): number {
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8')
  const [user, system] = stat.slice(stat.lastIndexOf(')')).split(' ').slice(12, 14)
  const children = readdirSync(`/proc/${pid}/task`).flatMap(
    (thread) => readFileSync(`/proc/${pid}/task/${thread}/children`, 'utf8').match(/\d+/g) ?? [],
  )
  return children.reduce((ticks, child) => ticks + ticksOf(Number(child)), Number(user) + Number(system))
}
