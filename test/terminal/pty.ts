// The built `molt` command in a real pseudo-terminal.
import { fileURLToPath } from 'node:url'
import { spawn } from '@lydell/node-pty'
import { onTestFinished } from 'vitest'
import type { Project } from '../support/project.ts'
import { Emulator } from './emulator.ts'

export const MOLT = [process.execPath, fileURLToPath(new URL('../../bin/molt.js', import.meta.url))]

/** The project's folder is the command's home too, so its history and sockets stay there. */
export function openTerminal(project: Project, [file, ...args]: string[], { columns = 80, env = {} } = {}) {
  const rows = 24
  const screen = new Emulator(columns, rows)
  const home = project.folder
  const pty = spawn(file!, args, {
    cwd: home,
    cols: columns,
    rows,
    name: 'xterm-256color',
    env: { PATH: process.env.PATH, HOME: home, XDG_RUNTIME_DIR: home, MOLT_CACHE: process.env.MOLT_CACHE, ...env },
  })
  pty.onData((data) => screen.write(data))
  let isRunning = true
  const ended = new Promise<{ exitCode: number; signal?: number }>((resolve) => pty.onExit(resolve)).then(
    async (ending) => {
      isRunning = false
      await screen.settled()
      return ending
    },
  )
  onTestFinished(async () => {
    if (isRunning) process.kill(-pty.pid, 'SIGKILL')
    await ended
  })
  return {
    screen,
    ended,
    type: (keys: string) => pty.write(keys),
    /** Types a line, and waits until `answer` stands below its echo. */
    enter(line: string, answer: string) {
      pty.write(`${line}\r`)
      return screen.shows(`> ${line}\n${answer}`)
    },
    resize(columns: number) {
      screen.terminal.resize(columns, rows)
      pty.resize(columns, rows)
    },
  }
}
