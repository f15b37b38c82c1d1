// From starting a process to its first answer.
import { stripVTControlCharacters } from 'node:util'
import { spawn } from '@lydell/node-pty'
import { stripTypes } from '../support/javascript.ts'
import { Program } from '../support/program.ts'
import { generateProject, MANIFEST } from '../support/projects.ts'
import { environment, molt, RUN, tsx, WATCH, type Command, type Runner } from '../support/runners.ts'
import { scratchFolder } from '../support/scratch.ts'
import { median, speedUp, type Row, type Timing } from '../support/table.ts'
import { Transcript } from '../support/transcript.ts'

interface Trial {
  name: string
  run(): Promise<number>
}

export async function start(): Promise<Row[]> {
  const project = generateProject({ modules: 1000, behaviour: `console.log('total ' + total())` })
  const folder = scratchFolder(project.tree)
  const plain = scratchFolder(project.tree)
  await stripTypes(plain)
  // A watcher is stopped before it has written its cache, so it uses the one that the plain run fills.
  const caches = scratchFolder()
  const warm = (runner: Runner): Trial =>
    startOf(runner, runner.needsJavaScript ? plain : folder, project.total(1), caches)
  const cold = (runner: Runner): Trial => startOf(runner, folder, project.total(1))
  const times = await inTurns(5, {
    molt: warm(RUN.molt),
    tsx: warm(RUN.tsx),
    node: warm(RUN.node),
    bun: warm(RUN.bun),
    deno: warm(RUN.deno),
    moltWatching: warm(WATCH.molt),
    tsxWatching: warm(WATCH.tsx),
    moltCold: cold(RUN.molt),
    tsxCold: cold(RUN.tsx),
  })
  const measure = 'Start of 1,000 modules, warm cache'
  return [
    speedUp(measure, times.molt.time, times.tsx, 2),
    ...[times.node, times.bun, times.deno].map((peer) => speedUp(measure, times.molt.time, peer)),
    speedUp(`${measure}, watching`, times.moltWatching.time, times.tsxWatching),
    speedUp('Start of 1,000 modules, empty cache', times.moltCold.time, times.tsxCold, 1),
  ]
}

export async function oneLine(): Promise<Row[]> {
  const folder = scratchFolder({ ...MANIFEST, 'main.ts': `console.log('total ' + ((6 * 7) as number))\n` })
  const times = await inTurns(11, {
    molt: startOf(RUN.molt, folder, 42, scratchFolder()),
    tsx: startOf(RUN.tsx, folder, 42, scratchFolder()),
    moltCold: startOf(RUN.molt, folder, 42),
    tsxCold: startOf(RUN.tsx, folder, 42),
  })
  return [
    speedUp('Run of a one-line file, warm cache', times.molt.time, times.tsx, 1),
    speedUp('Run of a one-line file, empty cache', times.moltCold.time, times.tsxCold, 1),
  ]
}

export async function prompt(): Promise<Row[]> {
  const times = await inTurns(11, { molt: promptOf('molt', molt()), tsx: promptOf('tsx', tsx()) })
  return [speedUp('First prompt, until it answers an input', times.molt.time, times.tsx, 1)]
}

/** Medians. Taking turns spreads the machine's noise evenly, and a first round that does not count fills the caches. */
async function inTurns<Key extends string>(rounds: number, trials: Record<Key, Trial>): Promise<Record<Key, Timing>> {
  const entries = Object.entries<Trial>(trials).map(([key, trial]) => ({ key, trial, times: [] as number[] }))
  for (let round = 0; round <= rounds; round++) {
    for (const { trial, times } of entries) times.push(await trial.run())
  }
  const timings = entries.map(({ key, trial, times }) => [key, { name: trial.name, time: median(times.slice(1)) }])
  return Object.fromEntries(timings) as Record<Key, Timing>
}

/** Without `caches`, every run gets empty ones. A run that ends by itself is timed to its end, cache writes included. */
function startOf(runner: Runner, folder: string, total: number, caches?: string): Trial {
  const command = runner.command()
  const staysAlive = Object.values<Runner>(WATCH).includes(runner)
  return {
    name: runner.name,
    async run() {
      const program = new Program(command, folder, caches)
      const answeredAt = await program.output.expect('total', total)
      if (staysAlive) await program.stop()
      const { code, at } = await program.ended
      if (!staysAlive && code !== 0) throw new Error(`${runner.name} ended with code ${code}`)
      return (staysAlive ? answeredAt : at) - program.startedAt
    },
  }
}

function promptOf(name: string, [executable, ...args]: Command): Trial {
  const folder = scratchFolder()
  const env = environment(scratchFolder())
  return {
    name,
    async run() {
      const output = new Transcript(name)
      const startedAt = performance.now()
      const terminal = spawn(executable, args, { cwd: folder, env, name: 'xterm-256color' })
      const ended = new Promise((resolve) => terminal.onExit(resolve)).then(() => output.end())
      terminal.onData((text) => output.add(stripVTControlCharacters(text)))
      try {
        await output.next(/^>/m)
        // A preview cannot print, so only running the input gives this answer.
        terminal.write(`console.log('total', 6 * 7)\r`)
        return (await output.next(/total 42/)).at - startedAt
      } finally {
        process.kill(-terminal.pid, 'SIGTERM')
        await ended
      }
    },
  }
}
