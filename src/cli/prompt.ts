import { isatty } from 'node:tty'
import { LocalClient } from '../repl/local-client.ts'
import { hasColors } from '../repl/scripted/plain-output.ts'
import { runFrontEnd } from './front-end.ts'
import type { Settings } from './invocation.ts'
import { openListener } from './listen.ts'
import { sessionOptions } from './session-options.ts'

export async function openPrompt(preload: string[], settings: Settings, title: string): Promise<void> {
  const listener = await openListener(settings.listen)
  // Whoever attaches later may not be a terminal.
  const colors = !settings.json && !listener && hasColors(process.stdout)
  // The session's process starts while the front end loads.
  const client = new LocalClient({ ...sessionOptions(settings), preload, colors })
  listener?.serve(client)
  const hadTerminal = isatty(0)
  const banner = [
    `${title}${settings.sandbox ? ', sandboxed' : ''}. .help lists the commands.`,
    ...(listener ? [`If this terminal closes, molt attach ${listener.name} returns here.`] : []),
  ].join('\n')
  const succeeded = await runFrontEnd(client, { json: settings.json, banner })

  const wasHungUp = hadTerminal && !isatty(0)
  if (!(listener && wasHungUp)) await client.close()
  const failure = await client.ended
  await listener?.close()
  process.stdin.destroy()
  process.exitCode = succeeded && !failure ? 0 : 1
}
