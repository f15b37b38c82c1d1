// The built-in dot commands. Dispatch, `.help` and completion all come from this list.
import type { ReloadReport } from '../../runtime/reports.ts'
import { columns, paint } from '../paint.ts'
import { type Command, CommandError, type Context, usageOf } from './command.ts'
import { editDefinition, showSource } from './definitions.ts'
import { listModules, listVariables, showStatus } from './listings.ts'
import { load, specifierOf } from './load.ts'
import { replay, save } from './replay.ts'

export const COMMANDS: Command[] = [
  { name: 'help', summary: 'List the commands', run: (_, context) => help(context) },
  {
    name: 'load',
    argument: 'FILE',
    summary: 'Import all of a file or folder, or play a .molt file',
    recorded: true,
    run: load,
  },
  {
    name: 'reload',
    summary: 'Apply every live file that differs from the disk',
    run: (_, { session }) => applied(session.call('reload', null)),
  },
  {
    name: 'rerun',
    argument: 'NAME',
    summary: 'Run a stale declaration or statement again; * runs them all',
    run: (name, { session }) => applied(session.call('rerun', name)),
  },
  {
    name: 'undo',
    summary: 'Take back the last reload; the disk is left alone',
    run: (_, { session }) => applied(session.call('undo')),
  },
  { name: 'redo', summary: 'Apply again what .undo took back', run: (_, { session }) => applied(session.call('redo')) },
  { name: 'status', summary: 'Show what is pending, what is stale, and why', run: (_, context) => showStatus(context) },
  { name: 'modules', summary: 'List the live files', run: (_, context) => listModules(context) },
  {
    name: 'in',
    argument: 'FILE',
    summary: "Evaluate inside a file's own scope",
    recorded: true,
    run: (file, { session }) => session.call('enter', specifierOf(file)).then(() => ''),
  },
  {
    name: 'out',
    summary: "Return to the prompt's scope",
    recorded: true,
    run: (_, { session }) => session.call('enter', null).then(() => ''),
  },
  { name: 'vars', summary: 'List the variables in scope', run: (_, context) => listVariables(context) },
  { name: 'source', argument: 'NAME', summary: "Show a definition's source as it runs now", run: showSource },
  { name: 'edit', argument: 'NAME', summary: 'Open $EDITOR at a definition', run: editDefinition },
  { name: 'time', argument: 'CODE', summary: 'Run code and show how long it took', recorded: true, run: time },
  {
    name: 'trace',
    argument: 'NAME',
    summary: 'Print each call of a function or method, with its result',
    run: (name, { session, print }) => session.call('trace', name, print).then(() => `Tracing ${name}.`),
  },
  { name: 'untrace', argument: '[NAME]', summary: 'Stop tracing one function, or all', run: untrace },
  { name: 'save', argument: 'FILE', summary: 'Write the inputs that succeeded to a .molt file', run: save },
  { name: 'restart', summary: 'Drop all state and start afresh', run: (_, context) => restart(context) },
  {
    name: 'replay',
    summary: 'Run the inputs from before a crash or .restart again',
    run: (_, context) => replay(context),
  },
  { name: 'clear', summary: 'Clear the screen', run: () => ({ value: '', action: { kind: 'clear' } }) },
  {
    name: 'exit',
    summary: 'Leave; a session that you attached to goes on',
    run: () => ({ value: '', action: { kind: 'exit' } }),
  },
  {
    name: 'shutdown',
    summary: 'End the session for every attached prompt',
    run(_, context) {
      context.shutDown()
      return { value: '', action: { kind: 'exit' } }
    },
  },
]

async function help({ session }: Context): Promise<string> {
  const builtIn = columns(COMMANDS.map((command) => [usageOf(command), command.summary]))
  const defined = (await session.call('userCommands')).map(({ pattern }) => `.${pattern}`)
  return defined.length > 0 ? `${builtIn}\n\nDefined by your code:\n${defined.join('\n')}` : builtIn
}

/** The report itself reaches every front end as an event. */
async function applied(reload: Promise<ReloadReport>): Promise<string> {
  const report = await reload
  if (!report.ok) throw new CommandError(`Nothing was applied: ${report.error.message}`)
  return ''
}

async function time(code: string, { session, print }: Context): Promise<string> {
  const { value, milliseconds } = await session.call('time', code, print)
  const took =
    milliseconds < 1000 ? `${Number(milliseconds.toPrecision(3))} ms` : `${(milliseconds / 1000).toFixed(2)} s`
  return `${value}\n${paint('dim', `took ${took}`, print.colors)}`
}

async function untrace(name: string, { session }: Context): Promise<string> {
  const names = await session.call('untrace', name || null)
  return names.length > 0 ? `No longer tracing ${names.join(', ')}.` : 'Nothing is being traced.'
}

async function restart(context: Context): Promise<string> {
  await context.restart()
  return `Restarted.${context.transcript.offer}`
}
