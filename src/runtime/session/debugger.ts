import { open } from 'node:inspector'
import type { InspectOptions } from './messages.ts'

/** Lets a debugger into this process. It must come before the realm, which then gives scripts their source maps. */
export function openDebugger({ host, port, wait }: InspectOptions): void {
  open(port, host, wait)
  // eslint-disable-next-line no-debugger -- the pause lets breakpoints be set before the program starts
  if (wait) debugger
}
