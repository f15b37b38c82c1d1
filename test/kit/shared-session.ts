import { afterAll, beforeAll } from 'vitest'
import { openSession, type TestSession } from '../support/session.ts'

/** One session for the surrounding suite, with the kit's exports in the prompt's scope. */
export function sharedSession(sandbox: boolean): TestSession {
  const session = {} as TestSession
  beforeAll(async () => {
    Object.assign(session, await openSession({}, { sandbox }))
    await session.evaluate(
      `import { contract, checked, command, implementations, instances, mock, withMocks } from 'molt-repl/kit'`,
    )
  })
  afterAll(() => session.close())
  return session
}

/** Writes files and puts the first one's exports in the prompt's scope. */
export async function load(session: TestSession, files: Record<string, string>) {
  session.project.write(files)
  await session.evaluate(`.load ./${Object.keys(files)[0]}`)
}

/** Saves an edit along with a statement that throws, then puts the file back. */
export async function rejectEdit(session: TestSession, file: string, from: string, to: string) {
  const before = session.project.read(file)
  const report = await session.trySave({ [file]: `${session.project.edited(file, from, to)}\nthrow new Error('no')` })
  if (report.ok || report.error.message !== 'no') throw new Error(`Unexpected report: ${JSON.stringify(report)}`)
  session.project.write({ [file]: before })
}
