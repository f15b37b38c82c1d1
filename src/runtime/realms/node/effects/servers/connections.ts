// Node ties a connection to the server that accepted it. When another server takes over the port, these connections
// stay open, and their later requests go to the new one. Otherwise a browser would go on talking to the old app.
import { type Method, symbolOf } from '../../patch.ts'
import type { Server } from './binding.ts'

/** What an open HTTP or HTTP/2 connection emits on its server. */
export const REQUEST_EVENTS = new Set<unknown>([
  'request',
  'upgrade',
  'connect',
  'checkContinue',
  'checkExpectation',
  'clientError',
  'stream',
])
const CLOSERS = ['closeIdleConnections', 'closeAllConnections']

/** The servers that have held one port: the present one, and earlier ones that still have connections. */
interface Succession {
  present: Server
  earlier: Set<Server>
  /** An earlier one that answers upgrades while the present one has no listener for them. */
  upgrader?: Server
}

/** Servers whose upgrade listener ends with a statement. One that is still there is thus today's code. */
export const ownedUpgrades = new WeakSet<object>()

const successions = new WeakMap<Server, Succession>()
const overridden = new WeakMap<Server, Map<string, PropertyDescriptor | undefined>>()

function inherited(server: Server, name: string): Method | undefined {
  return Reflect.get(Object.getPrototypeOf(server) as object, name) as Method | undefined
}

function override(server: Server, name: string, method: Method): void {
  if (!inherited(server, name)) return
  const originals = overridden.get(server) ?? new Map<string, PropertyDescriptor | undefined>()
  if (!originals.has(name)) originals.set(name, Object.getOwnPropertyDescriptor(server, name))
  overridden.set(server, originals)
  Object.defineProperty(server, name, { value: method, configurable: true, writable: true, enumerable: false })
}

/** Keeps the disposal of a replaced server, or of its app, from dropping connections that its heir will serve. */
export function shield(server: Server): void {
  for (const name of CLOSERS) override(server, name, () => {})
  override(server, 'close', (done?: unknown) => {
    if (typeof done === 'function') process.nextTick(done)
    return server
  })
}

/** Makes a server that was shielded or succeeded an ordinary one again. */
export function reinstate(server: Server): void {
  const succession = successions.get(server)
  if (succession?.present === server && (succession.earlier.size > 0 || succession.upgrader)) return lead(succession)
  succession?.earlier.delete(server)
  successions.delete(server)
  removeOverrides(server)
}

function removeOverrides(server: Server): void {
  for (const [name, original] of overridden.get(server) ?? []) {
    if (original) Object.defineProperty(server, name, original)
    else Reflect.deleteProperty(server, name)
  }
  overridden.delete(server)
}

/** The server that should hear an event of a connection that `server` accepted. */
function hearerOf(server: Server, event: unknown, { present, upgrader }: Succession): Server {
  if (!REQUEST_EVENTS.has(event) || present.constructor !== server.constructor) return server
  return event === 'upgrade' && upgrader && !hearsUpgrades(present) ? upgrader : present
}

function hearsUpgrades(server: Server): boolean {
  return server.listeners('upgrade').length > 0
}

/** Node asks `listenerCount` before it emits an upgrade. */
function redirect(server: Server, succession: Succession): void {
  for (const name of ['emit', 'listenerCount']) {
    override(server, name, (event: unknown, ...args: unknown[]) => {
      const hearer = hearerOf(server, event, succession)
      return inherited(hearer, name)!.call(hearer, event, ...args)
    })
  }
}

/** A graceful shutdown of the present server must reach the connections that it inherited. */
function lead(succession: Succession): void {
  const { present, earlier } = succession
  successions.set(present, succession)
  removeOverrides(present)
  if (succession.upgrader) redirect(present, succession)
  for (const name of CLOSERS) {
    override(present, name, () => [present, ...earlier].forEach((server) => inherited(server, name)?.call(server)))
  }
}

export function passConnections(old: Server, heir: Server): void {
  const known = successions.get(old)
  const succession: Succession = known?.present === old ? known : { present: old, earlier: new Set<Server>() }
  succession.present = heir
  if (ownedUpgrades.has(old) && hearsUpgrades(old)) succession.upgrader = old
  succession.earlier.add(old).delete(heir)
  successions.set(old, succession)
  lead(succession)
  shield(old)

  redirect(old, succession)

  override(old, '_emitCloseIfDrained', () => {
    inherited(old, '_emitCloseIfDrained')!.call(old)
    if (old._connections > 0 || !succession.earlier.delete(old)) return
    // Only `close()` stops this timer, which would keep the server and its app in memory.
    const timer = symbolOf(old, 'http.server.connectionsCheckingInterval')
    if (timer) clearInterval(Reflect.get(old, timer) as NodeJS.Timeout)
  })
  old._emitCloseIfDrained()
}
