// The entry of the script that runs in the isolate: the kernel, the session's service, and the globals.
import { createKernel } from '../../../kernel/index.ts'
import { createService, type Service } from '../../../session/service/index.ts'
import { createLiveTest } from '../../live-code.ts'
import type { GuestOptions, Turn } from '../protocol.ts'
import { resetContext } from './context.ts'
import { defineHostFunction, settleHostFunction } from './functions.ts'
import { callHost } from './host.ts'
import { defineGlobal, partsOfProxy } from './language.ts'
import { Ownership } from './ownership.ts'
import { createConsole } from './printing/console.ts'
import { loadNodePrinting } from './printing/node-printing.ts'
import { createIsolateRealm } from './realm.ts'
import { createTimers, type Timers } from './timers.ts'
import { defineWebGlobals } from './web/globals.ts'
import { remoteWorkspace } from './workspace.ts'

let service: Service
let timers: Timers | undefined

export function dispatch(turn: Turn, now: number): void {
  resetContext()
  timers?.startTurn(now)
  switch (turn.kind) {
    case 'start':
      return start(turn.options)
    case 'call':
      return void service.handle(turn.call).then((reply) => callHost('reply', turn.id, reply))
    case 'timer':
      return timers?.fireEarliest()
    case 'functionResult':
      return settleHostFunction(turn.id, turn.outcome)
    case 'abandon':
      timers?.recover()
      return service.abandon(turn.message)
  }
}

function start({ cwd, live, workspaceMethods, functions, colors }: GuestOptions): void {
  const printing = loadNodePrinting()
  const ownership = new Ownership()
  const realm = createIsolateRealm(ownership)
  timers = createTimers(ownership, (thrown) => callHost('uncaught', service.printError(thrown)))
  for (const [name, value] of Object.entries(timers.globals)) defineGlobal(name, value)
  defineGlobal('console', createConsole(printing, colors))
  defineWebGlobals()
  functions.forEach(defineHostFunction)

  const kernel = createKernel(remoteWorkspace(workspaceMethods), realm, {
    cwd,
    live,
    onReload: (report) => callHost('reloaded', report),
    onProgress: (loaded) => callHost('progress', loaded),
  })
  ownership.isLive = createLiveTest(kernel)
  service = createService(kernel, {
    inspect: printing.inspect,
    isProxy: (value) => partsOfProxy(value) !== undefined,
    write: (text) => callHost('write', 'stdout', text),
    now: () => callHost('now'),
  })
}
