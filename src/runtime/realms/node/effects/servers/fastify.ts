// Fastify keeps its own note that it is listening, and refuses a second `listen` before Node ever sees it. Its `onClose`
// hooks are written for the end of the process, which the replacing of an app is not.
import type { Kernel } from '../../../../ports.ts'
import { disguise, type Method, patch, symbolOf } from '../../patch.ts'
import type { Server } from './binding.ts'

const states = new WeakMap<Server, { listening: boolean }>()
const retired = new WeakSet<object>()

/** Has a replaced app leave out the hooks that could close what its successor shares with it. */
function spareSharedState(app: object, kernel: Kernel): void {
  const guarded = (hook: Method): Method =>
    disguise(function (this: unknown, ...args: [unknown?, Method?]): unknown {
      return retired.has(app) && kernel.reachesModuleState(hook) ? args[1]?.() : hook.apply(this, args)
    }, hook)
  patch(
    app,
    'addHook',
    (addHook) =>
      function (this: unknown, name: unknown, hook: Method): unknown {
        return addHook.call(this, name, name === 'onClose' && kernel.isLiveFunction(hook) ? guarded(hook) : hook)
      },
  )
}

export function watchForFastify(kernel: Kernel): void {
  process.getBuiltinModule('node:diagnostics_channel').subscribe('fastify.initialization', (message) => {
    const { fastify } = message as { fastify: { server: Server } }
    const key = symbolOf(fastify, 'fastify.state')
    if (key) states.set(fastify.server, Reflect.get(fastify, key) as { listening: boolean })
    spareSharedState(fastify, kernel)
  })
}

export function retireIfFastify(value: unknown): void {
  if (typeof value === 'object' && value !== null) retired.add(value)
}

export function tellFastify(server: Server, listening: boolean): void {
  const state = states.get(server)
  if (state) state.listening = listening
}
