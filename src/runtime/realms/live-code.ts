import type { Callable, Kernel } from '../ports.ts'

/** Whether a timer or listener is the program's own, and not something Node or a package set up on its behalf. */
export type LiveTest = (callback: unknown, entry: Callable) => boolean

/** Methods that pass a listener on to another, as `once` does, and a stream's `on`. */
const FORWARDERS = new Set<string | null>(['on', 'once', 'addListener', 'prependListener', 'prependOnceListener'])
const FRAMES = 4

function callersOf(entry: Callable): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error
  Error.prepareStackTrace = (_error, sites): NodeJS.CallSite[] => sites
  Error.stackTraceLimit = FRAMES
  try {
    const holder: { stack?: unknown } = {}
    Error.captureStackTrace(holder, entry)
    return Array.isArray(holder.stack) ? (holder.stack as NodeJS.CallSite[]) : []
  } finally {
    Error.prepareStackTrace = prepareStackTrace
    Error.stackTraceLimit = stackTraceLimit
  }
}

function isForwarder(site: NodeJS.CallSite): boolean {
  return FORWARDERS.has(site.getFunctionName()?.split('.').at(-1) ?? null)
}

/** It is the program's own if the callback is live code, or if live code called `entry`, the patched function. */
export function createLiveTest(kernel: Kernel): LiveTest {
  return (callback, entry) => {
    if (kernel.isLiveFunction(callback)) return true
    for (const site of callersOf(entry)) {
      if (kernel.isLiveScript(site.getScriptNameOrSourceURL() ?? '')) return true
      if (!isForwarder(site)) break
    }
    return false
  }
}
