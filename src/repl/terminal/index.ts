import type { Client } from '../client.ts'
import { Prompt } from './prompt.ts'

/** Runs the prompt on this process's terminal, until the user leaves or the session ends. The client stays open. */
export function runTerminal(client: Client, options: { banner?: string }): Promise<void> {
  const colors = !process.env.NO_COLOR && !process.env.NODE_DISABLE_COLORS && process.env.FORCE_COLOR !== '0'
  return new Prompt(client, process.stdin, process.stdout, colors).run(options.banner)
}
