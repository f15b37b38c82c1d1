// How reloads and errors read, in every front end.
import type { AppliedReload, Change, Diagnostic, ReloadCause, ReloadReport, Stale } from '../runtime/reports.ts'
import { errorLines } from '../runtime/session/error-lines.ts'
import { escapeControls, escapeLine } from '../runtime/session/escape.ts'
import type { PrintedError } from './client.ts'
import { counted, paint } from './paint.ts'

const MAX_LISTED = 3
const MAX_NAME_LENGTH = 40

const VERBS: Record<ReloadCause, string> = {
  save: 'reloaded',
  rerun: 'reran in',
  undo: 'undid',
  redo: 'redid',
  prompt: 'redefined at',
}

/** Says how to refresh something stale, given the command that does so. Without one, only a restart does. */
export type Remedy = (command: string | undefined) => string

const atThePrompt: Remedy = (command) => `refresh with ${command ?? '.restart'}`

/** One line for a reload that applied, and one more for each of the first few things that it left stale. */
export function reloadText(report: ReloadReport, colors: boolean, remedy: Remedy = atThePrompt): string {
  if (!report.ok) {
    const files = report.files.length > 0 ? report.files : [report.error.file ?? 'the edit']
    const headline = `✗ ${filesText(files)} not reloaded; the old code still runs`
    return `${paint('red', headline, colors)}\n${diagnosticText(report.error, colors)}`
  }
  const { cause, files, stale, leftBehind } = report
  if (files.length === 0 && cause === 'save') return paint('dim', '↻ nothing to reload: no file has changed', colors)
  const headline = `↻ ${VERBS[cause]} ${cause === 'prompt' ? 'the prompt' : filesText(files)}`
  const lines = [`${paint(stale.length > 0 ? 'yellow' : 'green', headline, colors)}: ${summary(report)}`]
  if (leftBehind.length > 0)
    lines.push(`  state left behind in the old ${listed(leftBehind.map(shortName))}; .undo brings it back`)
  lines.push(...stale.slice(0, MAX_LISTED).map((entry) => `  ${staleText(entry, colors, remedy)}`))
  if (stale.length > MAX_LISTED)
    lines.push(`  ${stale.length - MAX_LISTED} more are stale; .status lists them, and .rerun * refreshes all`)
  return lines.join('\n')
}

export function staleText({ name, reason, command }: Stale, colors: boolean, remedy: Remedy = atThePrompt): string {
  const advice = remedy(command && paint('bold', escapeLine(command), colors))
  return `${paint('yellow', `stale: ${shortName(name)}`, colors)} (${escapeLine(reason)}); ${advice}`
}

export function diagnosticText({ name, message, file, line, column, frame }: Diagnostic, colors: boolean): string {
  const place = file && escapeLine([file, line, column].filter((part) => part !== undefined).join(':'))
  const headline = escapeControls(`${name}: ${message}`)
  const lines = [place && !headline.includes(place) ? `${place}: ${headline}` : headline]
  if (frame) lines.push(paint('dim', escapeControls(frame.trimEnd()), colors))
  return lines.join('\n')
}

export function errorText(error: PrintedError, colors: boolean): string {
  const { headline, frame, calls, causes } = errorLines(error)
  return [paint('red', headline, colors), frame, paint('dim', calls, colors), causes].filter(Boolean).join('\n')
}

function summary({ changes, instances }: AppliedReload): string {
  const names = new Map<Change['action'], Set<string>>()
  for (const { action, name } of changes) names.set(action, (names.get(action) ?? new Set()).add(shortName(name)))
  const parts = [...names].map(([action, each]) => `${action} ${listed([...each])}`)
  if (instances > 0) parts.push(`${counted(instances, 'instance')} updated`)
  return parts.join('; ') || 'no definition changed'
}

function filesText(files: string[]): string {
  if (files.length === 0 || files.length > MAX_LISTED) return counted(files.length, 'file')
  return files.map(escapeLine).join(', ')
}

function listed(names: string[]): string {
  const shown = names.slice(0, MAX_LISTED).join(', ')
  return names.length > MAX_LISTED ? `${shown} and ${names.length - MAX_LISTED} more` : shown
}

function shortName(name: string): string {
  return escapeLine(name.length > MAX_NAME_LENGTH ? `${name.slice(0, MAX_NAME_LENGTH - 1)}…` : name)
}
