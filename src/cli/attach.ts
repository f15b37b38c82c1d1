import { RemoteClient } from '../repl/protocol/remote-client.ts'
import { connectTo, defaultName, listeningNames } from '../repl/protocol/sockets.ts'
import { runFrontEnd } from './front-end.ts'
import type { Settings } from './invocation.ts'

export async function attach(wanted: string | undefined, { json }: Settings, title: string): Promise<void> {
  const name = wanted ?? (await onlyChoice())
  const socket = await connectTo(name)
  if (!socket) throw new Error(`No session named ${name} is listening. ${choices(await listeningNames())}`)
  const client = new RemoteClient(socket)
  const banner = `${title}, attached to ${name}. .exit detaches, and .shutdown ends the session.`
  const succeeded = await runFrontEnd(client, { json, banner })
  if (client.hasEnded) console.error(`The session ${name} has ended.`)
  await client.close()
  process.stdin.destroy()
  process.exitCode = succeeded ? 0 : 1
}

/** The only session there is, or else the one named after this folder. */
async function onlyChoice(): Promise<string> {
  const names = await listeningNames()
  const name = names.length === 1 ? names[0] : names.find((each) => each === defaultName(process.cwd()))
  if (name) return name
  throw new Error(
    `${names.length > 0 ? 'Name a session: molt attach NAME.' : 'No session is listening.'} ${choices(names)}`,
  )
}

function choices(names: string[]): string {
  return names.length > 0 ? `These are listening: ${names.join(', ')}.` : 'Start one with --listen.'
}
