import { toPrintedError } from '../../runtime/session/call-error.ts'
import type { InputOptions, Outcome } from '../client.ts'
import { suggestion } from '../suggestion.ts'
import { type Command, CommandError, type Context, parseCommand, type Result, usageOf } from './command.ts'
import { COMMANDS } from './table.ts'

/** Runs code, a built-in command or a command of the user's. It never rejects. */
export async function runInput(input: string, context: Context, options: InputOptions = {}): Promise<Outcome> {
  try {
    const result = await dispatch(input, context, options)
    return typeof result === 'string' ? { ok: true, value: result } : { ok: true, ...result }
  } catch (thrown) {
    return { ok: false, error: toPrintedError(thrown) }
  }
}

async function dispatch(input: string, context: Context, { asCode, place }: InputOptions): Promise<Result> {
  const typed = asCode ? undefined : parseCommand(input)
  const command = typed && COMMANDS.find(({ name }) => name === typed.name)
  let result: Result
  if (!typed) result = await context.session.call('evaluate', input, context.print, place ?? null)
  else if (command) result = await command.run(checkedArgument(command, typed.argument), context)
  else result = await runUserCommand(typed.name, input.trim().slice(1), context)
  if ((!command || command.recorded) && input.trim()) context.transcript.current.push(input.trim())
  return result
}

function checkedArgument(command: Command, argument: string): string {
  if (argument && !command.argument) throw new CommandError(`.${command.name} takes no argument.`)
  if (!argument && command.argument && !command.argument.startsWith('[')) {
    throw new CommandError(`Usage: ${usageOf(command)}. ${command.summary}.`)
  }
  return command.argument === 'FILE' ? argument.replace(/^(['"])(.+)\1$/, '$2') : argument
}

async function runUserCommand(name: string, text: string, { session, print }: Context): Promise<string> {
  const defined = await session.call('userCommands')
  if (defined.some((command) => command.name.toLowerCase() === name.toLowerCase())) {
    return session.call('runUserCommand', text, print)
  }
  const known = [...COMMANDS, ...defined].map((command) => `.${command.name}`)
  throw new CommandError(`Unknown command .${name}.${suggestion(`.${name}`, known)} .help lists the commands.`)
}
