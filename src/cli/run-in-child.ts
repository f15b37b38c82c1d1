// A program that needs a session around it, to take edits or to be sandboxed. It still has the real standard streams.
import { resolve } from 'node:path'
import { LocalClient } from '../repl/local-client.ts'
import type { Remedy } from '../repl/report-text.ts'
import { hasColors, showEvent, showOutcome } from '../repl/scripted/plain-output.ts'
import { toPrintedError } from '../runtime/session/call-error.ts'
import type { OneOff, Settings } from './invocation.ts'
import { openListener } from './listen.ts'
import { sessionOptions } from './session-options.ts'
import { endAs, forwardSignals } from './signals.ts'
import { reportUnsettled } from './unsettled.ts'

export async function runWatched(file: string, args: string[], settings: Settings): Promise<void> {
  const main = resolve(file)
  const listener = await openListener(settings.listen)
  const output = listener ? 'both' : 'streams'
  const client = new LocalClient({ ...sessionOptions(settings), program: [main, ...args], main, output })
  listener?.serve(client)
  forwardSignals(client.session, { outlivesTerminal: listener !== undefined })
  if (listener) console.error(`Listening: molt attach ${listener.name} opens a prompt into this program.`)
  const remedy = remedyWithoutPrompt(listener?.name)
  client.subscribe((event) => {
    if (event.event !== 'stdout' && event.event !== 'stderr') showEvent(event, remedy)
  })
  const ending = await client.ended
  await listener?.close()
  if (ending) endAs(ending)
}

/** Standard input is the program's, so a command can only be typed at an attached prompt. */
function remedyWithoutPrompt(name: string | undefined): Remedy {
  return (command) => {
    if (name) return `to refresh it, type ${command ? `${command} or ` : ''}.restart in molt attach ${name}`
    const rerun = command ? ` With --listen, ${command} in molt attach runs just that again.` : ''
    return `to refresh it, restart the program.${rerun}`
  }
}

export async function runSandboxed(task: OneOff, settings: Settings): Promise<void> {
  const client = new LocalClient({
    ...sessionOptions(settings),
    live: false,
    watch: false,
    program: [],
    output: 'streams',
  })
  const { session } = client
  forwardSignals(session, { outlivesTerminal: false })
  client.subscribe(showEvent)
  const print = { raw: true, colors: hasColors(process.stdout) }
  const running =
    task.kind === 'run' ? session.call('runMain', resolve(task.file)) : session.call('evaluate', task.code, print)
  session.release()
  try {
    const value = await running
    if (task.kind === 'eval' && task.print) console.log(value)
  } catch (thrown) {
    const error = toPrintedError(thrown)
    // Why a process was ended has been told by then. One that exits cleanly had nothing left to wait for.
    if (error.name !== 'SessionError') showOutcome({ ok: false, error })
    await client.close()
    const ending = await client.ended
    if (error.name === 'SessionError' && ending?.code === 0 && !ending.reason) reportUnsettled()
    else process.exitCode = 1
  }
  const ending = await client.ended
  if (ending) endAs(ending)
}
