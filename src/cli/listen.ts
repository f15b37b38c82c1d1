import type { Socket } from 'node:net'
import type { Client } from '../repl/client.ts'

export interface Listener {
  name: string
  serve(client: Client): void
  close(): Promise<void>
}

/** How long attached prompts get to read the session's last words. */
const FAREWELL_MS = 500

/** For `--listen`. It comes before the session, so that nothing runs if the name is taken. */
export async function openListener(wanted: string | undefined): Promise<Listener | undefined> {
  if (wanted === undefined) return undefined
  const { defaultName, listenAs } = await import('../repl/protocol/sockets.ts')
  const { serveProtocol } = await import('../repl/protocol/server.ts')
  const name = wanted || defaultName(process.cwd())
  const server = await listenAs(name)
  const sockets = new Set<Socket>()

  // The session outlives its terminal.
  process.on('SIGHUP', () => {})
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {})

  return {
    name,
    serve(client) {
      server.on('connection', (socket) => {
        sockets.add(socket.on('close', () => sockets.delete(socket)))
        void serveProtocol(client, socket, socket, true).then(() => socket.destroySoon())
      })
    },
    close() {
      setTimeout(() => sockets.forEach((socket) => socket.destroy()), FAREWELL_MS).unref()
      return new Promise((resolve) => server.close(() => resolve()))
    },
  }
}
