// Runs the user's own editor.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

export interface Place {
  file: string
  line: number
  column: number
}

const IS_WINDOWS = process.platform === 'win32'

/** Most editors take `+LINE FILE`. These are the ones that do not. */
const DIALECTS: [RegExp, (place: Place) => string[]][] = [
  [
    /^(code|code-insiders|codium|cursor|windsurf)$/,
    ({ file, line, column }) => ['--goto', `${file}:${line}:${column}`],
  ],
  [/^(subl|zed|hx|helix)$/, ({ file, line, column }) => [`${file}:${line}:${column}`]],
  [/^(idea|webstorm|mate|kate)$/, ({ file, line }) => ['--line', String(line), file]],
  [/^notepad$/, ({ file }) => [file]],
]

/** `editor` is a shell command, which may have a path with spaces, and options. */
export function editorArguments(editor: string, place: Place): string[] {
  const names = editor.split(/[\s"']+/).map((word) => word.replace(/^.*[\\/]|\.(exe|cmd|sh)$/g, ''))
  const dialect = DIALECTS.find(([pattern]) => names.some((name) => pattern.test(name)))
  return dialect?.[1](place) ?? [`+${place.line}`, place.file]
}

/** Rejects, with a message for the user, if the editor fails. */
export async function editFile(place: Place): Promise<void> {
  const editor = process.env.VISUAL || process.env.EDITOR || (IS_WINDOWS ? 'notepad' : 'vi')
  const args = editorArguments(editor, place)
  const child = IS_WINDOWS
    ? spawn([editor, ...args.map((arg) => `"${arg}"`)].join(' '), { shell: true, stdio: 'inherit' })
    : spawn('/bin/sh', ['-c', `${editor} "$@"`, 'sh', ...args], { stdio: 'inherit' })
  const [code, signal] = (await once(child, 'exit')) as [number | null, string | null]
  if (code === 127) throw new Error(`The editor "${editor}" was not found. Set EDITOR to the command of yours.`)
  if (code !== 0) throw new Error(`The editor "${editor}" ended with ${signal ?? `exit code ${code}`}.`)
}

/** Edits text that is in no file, and returns what it has become. */
export async function editText(text: string): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), 'molt-'))
  try {
    const file = join(folder, 'input.ts')
    await writeFile(file, `${text}\n`)
    await editFile({ file, line: 1, column: 1 })
    return (await readFile(file, 'utf8')).replaceAll('\r\n', '\n').trimEnd()
  } finally {
    await rm(folder, { recursive: true, force: true })
  }
}
