// A session on a temporary project. Its process runs from dist/, so build first.
import { onTestFinished } from 'vitest'
import { createSession, type ReloadReport, type SessionOptions } from '../../src/index.ts'
import { type FileMap, Project } from './project.ts'

/** For `describe.each(REALMS)('in $realm', ({ sandbox }) => …)`. */
export const REALMS = [
  { realm: 'node', sandbox: false },
  { realm: 'the sandbox', sandbox: true },
]

export type TestSession = Awaited<ReturnType<typeof openSession>>

/** A session that closes when the running test ends. */
export async function startSession(files: FileMap = {}, options: SessionOptions = {}) {
  const session = await openSession(files, options)
  onTestFinished(session.close)
  return session
}

/** A session for several tests to share; the caller closes it. It watches files only if `options.watch` says so. */
export async function openSession(files: FileMap = {}, options: SessionOptions = {}) {
  const project = new Project(files)
  const session = await createSession({ cwd: project.folder, watch: false, ...options })
  const seen = { stdout: '', stderr: '', notices: [] as string[], reloads: [] as ReloadReport[] }
  session.on('stdout', ({ text }) => (seen.stdout += text))
  session.on('stderr', ({ text }) => (seen.stderr += text))
  session.on('notice', ({ text }) => seen.notices.push(text))
  session.on('reload', (report) => seen.reloads.push(report))

  /** The next event of a kind that `matches`. Call it before whatever causes the event. */
  function next(name: 'stdout' | 'stderr' | 'notice' | 'reload', matches = (_event: any) => true) {
    return new Promise<any>((resolve) => {
      const stop = session.on(name, (event) => {
        if (!matches(event)) return
        stop()
        resolve(event)
      })
    })
  }

  /** Writes files and gives the report of the reload, whether it applied or not. */
  function trySave(changed: FileMap): Promise<ReloadReport> {
    project.write(changed)
    return options.watch ? next('reload') : session.reload()
  }

  /** The same for a reload that must apply. */
  async function save(changed: FileMap) {
    const report = await trySave(changed)
    if (!report.ok) throw new Error(`The reload was rejected: ${JSON.stringify(report.error, null, 2)}`)
    return report
  }

  return {
    ...session,
    project,
    seen,
    next,
    trySave,
    save,
    edit: (file: string, from: string, to: string) => save({ [file]: project.edited(file, from, to) }),
    /** The value of an expression, which may use `await`, as JSON data. */
    async value(expression: string) {
      // Printing cuts long strings short, and standard output does not.
      const before = seen.stdout.length
      await session.evaluate(`console.log('\\0' + JSON.stringify([(${expression})]))`)
      const start = seen.stdout.indexOf('\0', before)
      const end = seen.stdout.indexOf('\n', start)
      const [value] = JSON.parse(seen.stdout.slice(start + 1, end))
      seen.stdout = seen.stdout.slice(0, start) + seen.stdout.slice(end + 1)
      return value
    },
    async close() {
      await session.close()
      project.remove()
    },
  }
}
