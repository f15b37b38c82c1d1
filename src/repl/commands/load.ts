import { statSync } from 'node:fs'
import { homedir } from 'node:os'
import { basename, isAbsolute, join, relative, resolve } from 'node:path'
import { scriptsIn } from '../../runtime/files/listing.ts'
import { CallError, toPrintedError } from '../../runtime/session/call-error.ts'
import { escapeLine } from '../../runtime/session/escape.ts'
import { counted } from '../paint.ts'
import { Transcript } from '../transcript.ts'
import { CommandError, type Context, isMoltFile } from './command.ts'

const MAX_NAMES_SHOWN = 12
const TEST_FILE = /\.(test|spec)\.\w+$/

/** After a command, `app.ts` means the file and not a package. */
export function specifierOf(path: string): string {
  if (path.startsWith('~/')) return join(homedir(), path.slice(2))
  return isAbsolute(path) || /^\.\.?\//.test(path) ? path : `./${path}`
}

export async function load(path: string, context: Context): Promise<string> {
  const absolute = resolve(context.cwd, specifierOf(path))
  if (isMoltFile(path)) return play(path, absolute, context)
  if (!statSync(absolute, { throwIfNoEntry: false })?.isDirectory()) return loadFile(path, context)

  const files = scriptsIn(absolute).filter((file) => !TEST_FILE.test(basename(file)))
  if (files.length === 0) throw new CommandError(`There is no JavaScript or TypeScript file directly in ${path}.`)
  const lines: string[] = []
  let failure: unknown
  // One broken file does not keep the others out.
  for (const file of files) {
    try {
      lines.push(await loadFile(relative(context.cwd, file), context))
    } catch (thrown) {
      failure ??= thrown
      if (toPrintedError(thrown).name === 'SessionError') break
    }
  }
  if (failure) throw failure
  return lines.join('\n')
}

async function loadFile(path: string, { session }: Context): Promise<string> {
  const names = await session.call('load', specifierOf(path))
  const rest = names.length > MAX_NAMES_SHOWN ? ` and ${names.length - MAX_NAMES_SHOWN} more` : ''
  return escapeLine(`Loaded ${path}: ${names.slice(0, MAX_NAMES_SHOWN).join(', ') || 'no exports'}${rest}`)
}

async function play(path: string, absolute: string, context: Context): Promise<string> {
  if (context.playing.includes(absolute)) throw new CommandError(`${path} loads itself.`)
  const { readMoltFile } = await import('../scripted/molt-file.ts')
  const inputs = readMoltFile(absolute)
  // The transcript gets the `.load`, which stands for all of these.
  const inner = { ...context, playing: [...context.playing, absolute], transcript: new Transcript() }
  for (const { code, line } of inputs) {
    const outcome = await context.run(code, inner, { place: { file: absolute, line } })
    if (!outcome.ok) throw new CallError({ ...outcome.error, message: `${path}:${line}: ${outcome.error.message}` })
    if (outcome.action?.kind === 'exit') break
  }
  return escapeLine(`Played ${path}: ${counted(inputs.length, 'input')}`)
}
