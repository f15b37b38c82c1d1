// Listening servers as effects. Every server of Node's, HTTP or not, listens through `net.Server`.
import { type Method, patch, substituting } from '../../patch.ts'
import type { Ownership } from '../ownership.ts'
import { type Address, net, type Server, serverPrototype } from './binding.ts'
import { Listening } from './listening.ts'

/** For how long after a reload a `listen` in a callback is taken to come from a statement that it ran. */
const CALLBACK_WINDOW_MS = 10_000

type LookupCallback = (error: null, address: unknown, family?: number) => void

function hostOf([first, second]: unknown[]): unknown {
  return typeof first === 'object' ? (first as { host?: unknown } | null)?.host : second
}

/** Returns a function to call after each reload that ran statements. */
export function trackServers(ownership: Ownership): () => void {
  const dns = process.getBuiltinModule('node:dns')
  /** Servers that no statement owns, because a callback of some I/O started them, as they were at the last reload. */
  let strays = { calls: new WeakSet<Listening>(), until: 0 }

  /** The calls whose port `call` may take. */
  function yieldingTo(call: Listening): Listening[] {
    const takesStrays = !call.owned && performance.now() < strays.until
    return Listening.holders().filter((other) => other.state !== 'running' || (takesStrays && strays.calls.has(other)))
  }

  /** Answers at once for a host whose address is known, so that the port changes hands within the reload. */
  function withKnownHost(host: unknown, yielding: Listening[], listen: () => unknown): unknown {
    if (typeof host !== 'string' || yielding.length === 0) return listen()
    const address = net.isIP(host) ? host : yielding.find((other) => other.host === host)?.binding?.address[0]
    if (!address) return listen()
    const family = net.isIP(address)
    const lookup = (_host: string, ...rest: [LookupCallback] | [object, LookupCallback]): void =>
      rest.length === 1 ? rest[0](null, address, family) : rest[1](null, [{ address, family }])
    return substituting(dns, 'lookup', lookup, listen)
  }

  patch(
    serverPrototype,
    'listen',
    (listen) =>
      function (this: Server, ...args: unknown[]): unknown {
        const call = new Listening(this, hostOf(args), ownership)
        const owner = ownership.context?.owner
        call.owned = owner !== undefined
        const yielding = yieldingTo(call)
        for (const other of yielding) if (other.handle === this) other.detach()
        // Node refuses a server that is still listening.
        if (this._handle) return listen.apply(this, args)
        call.begin()
        owner?.adopt(call)
        // The statement was replaced while it was still starting.
        if (call.state === 'ended') return this
        try {
          return withKnownHost(call.host, yielding, () => listen.apply(this, args))
        } catch (error) {
          call.fail()
          throw error
        }
      },
  )

  patch(
    serverPrototype,
    '_listen2',
    (listenOn) =>
      function (this: Server, ...address: Address): void {
        const call = Listening.latestOf(this)
        if (!call || call.binding) return listenOn.apply(this, address)
        // A stray gives way only where there would be a clash, and any free port will do for port 0.
        const yielding = yieldingTo(call).filter(
          (other) => other.state !== 'running' || other.handle === this || address[1] !== 0,
        )
        const { error, announce } = call.open(address, yielding)
        // An `error` event would come after the reload had ended the working server. A throw rejects the reload.
        if (error && ownership.inStatement && yielding.some((other) => other.state === 'suspended')) throw error
        for (const other of yielding) if (other.state === 'running' && other.handle === this) other.end()
        announce()
      },
  )

  patch(
    serverPrototype,
    '_emitCloseIfDrained',
    (emitClose) =>
      function (this: Server): void {
        if (this._handle || !Listening.isServing(this)) emitClose.call(this)
      },
  )

  // `listen` looks its host up, and Fastify starts a second server for `localhost` from such a callback.
  patch(dns, 'lookup', (lookup) => (...args: unknown[]): unknown => {
    const callback = args.at(-1)
    if (ownership.context && typeof callback === 'function') args[args.length - 1] = ownership.carry(callback as Method)
    return lookup(...args)
  })

  return () => {
    const calls = new WeakSet(Listening.holders().filter((call) => !call.owned))
    strays = { calls, until: performance.now() + CALLBACK_WINDOW_MS }
  }
}
