// A program's process is in a group of its own, so this one passes on what the terminal sends, and ends as it ends.
import { HAS_PROCESS_GROUPS } from '../runtime/session/process-group.ts'
import type { Session } from '../runtime/session/session.ts'
import type { Ending } from '../runtime/session/session-process.ts'

const FORWARDED: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGQUIT', 'SIGUSR2', 'SIGWINCH', 'SIGCONT']

export function forwardSignals(session: Session, { outlivesTerminal }: { outlivesTerminal: boolean }): void {
  // On Windows the console sends Ctrl-C to both processes.
  if (!HAS_PROCESS_GROUPS) return void process.on('SIGINT', () => {})
  for (const signal of outlivesTerminal ? FORWARDED : [...FORWARDED, 'SIGHUP' as const]) {
    process.on(signal, () => session.signal(signal))
  }
  process.on('SIGTSTP', () => {
    session.signal('SIGSTOP')
    process.kill(process.pid, 'SIGSTOP')
  })
}

export function endAs({ code, signal, reason }: Ending): void {
  if (reason || !signal) return void (process.exitCode ||= reason ? 1 : (code ?? 1))
  process.removeAllListeners(signal)
  process.kill(process.pid, signal)
}
