// Plays stories one after another in one session, each in a folder of its own.
import { expect } from 'vitest'
import type { ReloadReport } from '../../../src/index.ts'
import type { FileMap } from '../../support/project.ts'
import { openSession, type TestSession } from '../../support/session.ts'
import type { FileChange, Input, Story, Verdict } from './read.ts'

/** A search for instances walks the heap, which every story adds to. Past this many, a new session is cheaper. */
const STORIES_PER_SESSION = 25

export class Stage {
  #shared: TestSession | undefined
  #played = 0

  constructor(readonly sandbox: boolean) {}

  async play(story: Story): Promise<void> {
    const isAlone = story.tags.includes('alone')
    const session = isAlone ? await this.#open() : (this.#shared ??= await this.#open())
    let isReusable = false
    try {
      const running = await playIn(session, isAlone ? '.' : `./story-${++this.#played}`, story)
      isReusable = !isAlone && this.#played % STORIES_PER_SESSION !== 0 && (await settle(session, running))
    } finally {
      if (!isReusable) await (isAlone ? session.close() : this.close())
    }
  }

  async close(): Promise<void> {
    const session = this.#shared
    this.#shared = undefined
    await session?.close()
  }

  #open(): Promise<TestSession> {
    return openSession({}, { sandbox: this.sandbox })
  }
}

/** Returns the files as they were at the last reload that applied. */
async function playIn(session: TestSession, folder: string, { steps }: Story): Promise<FileMap> {
  const onDisk: FileMap = {}
  let running: FileMap = {}

  function write({ path, rewrite }: FileChange): void {
    const file = `${folder}/${path}`
    onDisk[file] = rewrite(() => session.project.read(file))
    session.project.write({ [file]: onDisk[file] })
  }

  for (const step of steps) {
    if (step.kind === 'type') {
      for (const input of step.inputs) await type(session, folder, input)
      continue
    }
    if (step.kind === 'create') write(step.change)
    else step.changes.forEach(write)
    if (step.kind === 'save') judge(await session.reload(), step.verdict)
    if (step.kind === 'create' || step.verdict.kind !== 'rejected') running = { ...onDisk }
  }
  return running
}

async function type(session: TestSession, folder: string, { code, outcome }: Input): Promise<void> {
  const shown = await session.evaluate(code.replace(/(?<=[' ])\.\//g, `${folder}/`)).then(
    (value) => `= ${value.replace(/\s+/g, ' ')}`,
    (error) => `! ${error.name}: ${error.message}`,
  )
  if (outcome?.sign === '=') return expect(shown, code).toBe(`= ${outcome.text}`)
  expect(shown, code).toMatch(outcome?.sign === '!' ? /^!/ : /^=/)
  if (outcome) expect(shown.slice(2), code).toMatch(new RegExp(outcome.text, 's'))
}

function judge(report: ReloadReport, { kind, pattern }: Verdict): void {
  const details = JSON.stringify(report.ok ? report.stale : report.error)
  expect(report.ok, `whether the reload applies: ${details}`).toBe(kind !== 'rejected')
  if (kind === 'clean') expect(report).toMatchObject({ stale: [] })
  if (kind === 'stale') expect(details, 'what is stale').not.toBe('[]')
  if (pattern) expect(details).toMatch(new RegExp(pattern, 's'))
}

/** A pending edit would hold back the next story's reloads, since a reload is all or nothing. */
async function settle(session: TestSession, running: FileMap): Promise<boolean> {
  const { pending, module } = await session.status()
  if (module !== undefined) return false
  if (pending.length === 0) return true
  const texts = Object.entries(running).filter(([, text]) => text !== null)
  return (await session.trySave(Object.fromEntries(texts))).ok
}
