import { writeFile } from 'node:fs/promises'
import { extname, resolve } from 'node:path'
import { CallError } from '../../runtime/session/call-error.ts'
import { counted } from '../paint.ts'
import { CommandError, type Context, isMoltFile } from './command.ts'
import { specifierOf } from './load.ts'

export async function save(typed: string, { cwd, preload, transcript }: Context): Promise<string> {
  const path = extname(typed) ? typed : `${typed}.molt`
  // This also keeps a slip from overwriting a source file.
  if (!isMoltFile(path)) throw new CommandError(`The name must end in .molt, and ${typed} does not.`)
  if (transcript.current.length === 0) throw new CommandError(`There is nothing to save yet.${transcript.offer}`)
  const { moltFileText } = await import('../scripted/molt-file.ts')
  const inputs = [...preload.map((file) => `.load ${file}`), ...transcript.current]
  await writeFile(resolve(cwd, specifierOf(path)), moltFileText(inputs)).catch((error: Error) => {
    throw new CommandError(`${path} could not be written: ${error.message}`)
  })
  return `Saved ${counted(inputs.length, 'input')}. Play them with: molt run ${path}`
}

/** Stops at an input that fails, since later ones may count on it. The next `.replay` goes on after it. */
export async function replay(context: Context): Promise<string> {
  const { transcript } = context
  const total = transcript.lost.length
  if (total === 0) throw new CommandError('There is nothing to replay. It follows a crash or .restart.')
  transcript.isReplaying = true
  try {
    for (let input; (input = transcript.lost.shift()) !== undefined;) {
      const outcome = await context.run(input, context)
      if (outcome.ok) continue
      const rest = transcript.lost.length > 0 ? ' .replay goes on without it.' : ''
      const message = `${outcome.error.message}\nThe replay stopped at \`${input.split('\n')[0]}\`.${rest}`
      throw new CallError({ ...outcome.error, message })
    }
  } finally {
    transcript.isReplaying = false
  }
  return `Replayed ${counted(total, 'input')}.`
}
