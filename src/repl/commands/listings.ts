import { escapeLine } from '../../runtime/session/escape.ts'
import { columns, counted, paint } from '../paint.ts'
import { diagnosticText, staleText } from '../report-text.ts'
import type { Context } from './command.ts'

/** Room for a variable's kind and name, beside its value. */
const NAME_COLUMNS = 24

export async function listVariables({ session, print }: Context): Promise<string> {
  const width = Math.max(NAME_COLUMNS, (print.width ?? 100) - NAME_COLUMNS)
  const variables = await session.call('variables', { colors: print.colors, width })
  return columns(variables.map(({ kind, name, value }) => [`${kind} ${name}`, value])) || 'No variables yet.'
}

export async function listModules({ session }: Context): Promise<string> {
  const [files, { pending }] = await Promise.all([session.call('modules'), session.call('status')])
  const lines = files.map((file) => escapeLine(file) + (pending.includes(file) ? '  (differs from the disk)' : ''))
  return lines.join('\n') || 'No live files yet. Import one, or use .load FILE.'
}

export async function showStatus({ session, print: { colors = false } }: Context): Promise<string> {
  const { module, liveFiles, pending, error, stale } = await session.call('status')
  const lines = [`${counted(liveFiles, 'live file')}${module ? `; the prompt is in ${escapeLine(module)}` : ''}`]
  if (pending.length > 0) {
    const remedy = error ? 'a save tries again' : '.reload applies the disk'
    lines.push(`${paint('yellow', 'pending:', colors)} ${pending.map(escapeLine).join(', ')}; ${remedy}`)
  }
  if (error) lines.push(diagnosticText(error, colors))
  lines.push(...stale.map((entry) => staleText(entry, colors)))
  if (lines.length === 1) lines.push('Nothing is pending, and nothing is stale.')
  return lines.join('\n')
}
