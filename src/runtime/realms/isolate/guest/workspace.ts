import type { Workspace } from '../../../ports.ts'
import { callHost } from './host.ts'

const { now } = Date

/** The host's workspace. Only this side can tell how long a call took with its way there and back. */
export function remoteWorkspace(methods: string[]): Workspace {
  let lastCallTook = 0

  function call(method: string, args: unknown[]): unknown {
    const started = now()
    const result = callHost('workspace', method, args, lastCallTook)
    lastCallTook = now() - started
    return result
  }

  const entries = methods.map((method) => [method, (...args: unknown[]) => call(method, args)])
  return Object.fromEntries(entries) as Workspace
}
