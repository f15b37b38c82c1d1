import { relative } from 'node:path'
import type { Definition } from '../../runtime/reports.ts'
import { escapeControls, escapeLine } from '../../runtime/session/escape.ts'
import { CommandError, type Context, type Result } from './command.ts'

export async function showSource(name: string, context: Context): Promise<Result> {
  const definition = await find(name, context)
  const source = escapeControls(definition.source.replaceAll('\r\n', '\n'))
  return { value: `// ${placeOf(definition, context)}\n${source}`, action: { kind: 'highlight' } }
}

/** A front end that has no terminal to lend shows only the place. */
export async function editDefinition(name: string, context: Context): Promise<Result> {
  const definition = await find(name, context)
  return { value: placeOf(definition, context), action: { kind: 'edit', definition } }
}

async function find(name: string, { session }: Context): Promise<Definition> {
  const definition = await session.call('definitionOf', name)
  if (definition) return definition
  throw new CommandError(`Nothing named ${name} is defined at the prompt or in a live file. .vars lists the names.`)
}

function placeOf({ file, line }: Definition, { cwd }: Context): string {
  return file ? `${escapeLine(relative(cwd, file))}:${line}` : 'typed at the prompt'
}
