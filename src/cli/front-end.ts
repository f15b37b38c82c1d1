import type { Client } from '../repl/client.ts'

/** Gives this process's standard streams to the front end that suits them. Returns false if a script failed. */
export async function runFrontEnd(client: Client, options: { json: boolean; banner: string }): Promise<boolean> {
  if (options.json) {
    await (await import('../repl/protocol/server.ts')).serveProtocol(client, process.stdin, process.stdout)
  } else if (process.stdin.isTTY && process.stdout.isTTY && process.env.TERM !== 'dumb') {
    await (await import('../repl/terminal/index.ts')).runTerminal(client, options)
  } else {
    exitWhenUnread()
    return (await import('../repl/scripted/plain.ts')).runPlain(client, options)
  }
  return true
}

/** As in `molt < steps | head -1`. The session's process ends with this one. */
export function exitWhenUnread(): void {
  process.stdout.on('error', ({ code }: NodeJS.ErrnoException) => code === 'EPIPE' && process.exit())
}
