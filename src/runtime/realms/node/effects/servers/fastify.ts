// Fastify keeps its own note that it is listening, and refuses a second `listen` before Node ever sees it.
import { symbolOf } from '../../patch.ts'
import type { Server } from './binding.ts'

const states = new WeakMap<Server, { listening: boolean }>()

export function watchForFastify(): void {
  process.getBuiltinModule('node:diagnostics_channel').subscribe('fastify.initialization', (message) => {
    const { fastify } = message as { fastify: { server: Server } }
    const key = symbolOf(fastify, 'fastify.state')
    if (key) states.set(fastify.server, Reflect.get(fastify, key) as { listening: boolean })
  })
}

export function tellFastify(server: Server, listening: boolean): void {
  const state = states.get(server)
  if (state) state.listening = listening
}
