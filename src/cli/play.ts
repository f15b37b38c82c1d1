import { LocalClient } from '../repl/local-client.ts'
import { exitWhenUnread } from './front-end.ts'
import type { Settings } from './invocation.ts'
import { sessionOptions } from './session-options.ts'

export async function play(file: string, settings: Settings): Promise<void> {
  const client = new LocalClient(sessionOptions(settings))
  exitWhenUnread()
  try {
    const { playFile } = await import('../repl/scripted/playback.ts')
    process.exitCode = (await playFile(client, file)) ? 0 : 1
  } finally {
    await client.close()
  }
}
