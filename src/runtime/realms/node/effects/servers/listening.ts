// One call of `listen`. Its replacement takes over the very same handle, so the port is never closed in between.
import type { Effect } from '../../../../ports.ts'
import type { Ownership } from '../ownership.ts'
import { type Address, bind, type Handle, portOf, route, type Server } from './binding.ts'
import { passConnections, reinstate, shield } from './connections.ts'
import { tellFastify } from './fastify.ts'

/** How long an ended server goes on serving while its replacement is still starting, as in `main()` without `await`. */
const LONGEST_WAIT_MS = 5000
const CHECK_EVERY_MS = 10

const { setImmediate, setInterval, clearInterval } = process.getBuiltinModule('node:timers')

/** The latest call on each server. */
const latest = new WeakMap<Server, Listening>()
/** Calls that have a port, in the order in which they got it. */
const bound = new Set<Listening>()

export class Listening implements Effect {
  readonly kind = 'server'
  readonly handle: Server
  /** The host as the program wrote it. */
  readonly host: unknown
  /** `leaving` is ended, but serving until it is clear whether an heir will come. */
  state: 'running' | 'suspended' | 'leaving' | 'ended' = 'running'
  /** Whether a statement owns it. */
  owned = false
  /** Absent until the host has been looked up, and after a failure. */
  binding: { address: Address; port: number; pipeName: string | undefined } | undefined

  readonly #ownership: Ownership
  /** The listening handle, unless it is closed or with the heir. */
  #socket: Handle | undefined
  /** Whether the handle was taken out of the server, which is then free to listen anew. */
  #detached = false
  #failed = false
  #heir: Listening | undefined
  /** Suspended calls whose port this one took. They get it back if this one ends first. */
  #donors: Listening[] = []
  readonly #afterwards: (() => void)[] = []
  #isStarting: () => boolean = () => false

  constructor(server: Server, host: unknown, ownership: Ownership) {
    this.handle = server
    this.host = host
    this.#ownership = ownership
  }

  static latestOf(server: Server): Listening | undefined {
    return latest.get(server)
  }

  /** Every call that holds a port which no other has claimed. */
  static holders(): Listening[] {
    for (const listening of bound) if (!listening.isActive() && listening.state !== 'leaving') bound.delete(listening)
    return [...bound].filter((listening) => listening.#socket && !listening.#heir)
  }

  /** Whether connections may still arrive at a server that has no handle of its own. */
  static isServing(server: Server): boolean {
    return [...bound].some((listening) => listening.handle === server && listening.#detached)
  }

  /** Calls back at once, unless the server is on its way out and still has requests to answer. */
  static afterHandOver(server: object, callback: () => void): void {
    const outgoing = [...bound].find((listening) => listening.handle === server && listening.state !== 'running')
    if (outgoing) outgoing.#afterwards.push(callback)
    else callback()
  }

  begin(): void {
    latest.set(this.handle, this)
    reinstate(this.handle)
  }

  fail(): void {
    this.#failed = true
  }

  detach(): void {
    if (this.#socket && this.handle._handle === this.#socket) {
      this.handle._handle = null
      this.#detached = true
    }
  }

  /** Binds the server, with the handle of one of `yielding` if it has the address. Returns what `bind` does. */
  open(address: Address, yielding: Listening[]): ReturnType<typeof bind> {
    const server = this.handle
    const matches = server._handle ? [] : yielding.filter((other) => other.#hasAddress(address))
    const donor = matches.find((other) => other.handle === server) ?? matches[0]
    if (donor) {
      server._handle = this.#takeFrom(donor)
      server._handle.ref()
    }
    let outcome = bind(server, address)
    if (outcome.error?.code === 'EADDRINUSE' && address[1] > 0) {
      // The same port on another host: the two may overlap, as `127.0.0.1` and `0.0.0.0` do.
      for (const rival of yielding) if (rival.binding?.port === address[1]) this.#takeFrom(rival).close()
      if (this.#donors.length > 0) outcome = bind(server, address)
    }
    if (server._handle) {
      this.#socket = server._handle
      this.binding = { address, port: portOf(this.#socket, address[1]), pipeName: server._pipeName }
      bound.add(this)
      // Until the reload is through, the new server may be half set up.
      if (donor?.state === 'suspended') route(this.#socket, donor.handle)
    } else this.fail()
    for (const taken of this.#donors) if (taken.state !== 'suspended') taken.#finish()
    return outcome
  }

  isActive(): boolean {
    if (this.#failed || this.state === 'leaving' || this.state === 'ended') return false
    if (!this.binding) return latest.get(this.handle) === this
    return this.#detached || this.handle._handle === this.#socket
  }

  suspend(): void {
    if (this.state !== 'running' || !this.isActive()) return
    this.state = 'suspended'
    this.#isStarting = this.#ownership.watchNewWork()
    tellFastify(this.handle, false)
  }

  resume(): void {
    if (this.state !== 'suspended') return
    const server = this.handle
    const successor = latest.get(server)
    this.#heir?.end()
    if (successor !== this) successor?.end()
    this.state = 'running'
    this.#heir = undefined
    for (const callback of this.#afterwards.splice(0)) callback()
    latest.set(server, this)
    if (this.#detached) this.#reattach()
    tellFastify(server, server.listening || !this.binding)
  }

  end(): void {
    if (this.state === 'leaving' || this.state === 'ended') return
    const waiting = this.#donors.filter((donor) => donor.state === 'suspended')
    if (waiting.length > 0) return this.#giveBack(waiting)
    if (this.state === 'suspended' && !this.#heir && this.binding && this.isActive() && this.#mayGetHeir())
      this.#leave()
    else this.#finish()
  }

  #hasAddress([address, port, , , fd, flags]: Address): boolean {
    const [ownAddress, asked, , , ownFd, ownFlags] = this.binding!.address
    const samePort = port === asked || port === this.binding!.port
    return samePort && address === ownAddress && fd === ownFd && (flags ?? 0) === (ownFlags ?? 0)
  }

  #takeFrom(donor: Listening): Handle {
    const socket = donor.#socket!
    donor.detach()
    donor.#socket = undefined
    donor.#heir = this
    this.#donors.push(donor)
    return socket
  }

  /** The reload that made this call was rejected. */
  #giveBack(donors: Listening[]): void {
    const lender = donors.find((donor) => this.binding && donor.#hasAddress(this.binding.address))
    if (lender && this.isActive()) {
      this.detach()
      lender.#socket = this.#socket
      this.#socket = undefined
    }
    for (const donor of donors) donor.#heir = undefined
    this.#donors = []
    this.#finish()
  }

  #reattach(): void {
    const server = this.handle
    const { address, port, pipeName } = this.binding!
    this.#detached = false
    server._pipeName = pipeName
    server._handle = this.#socket ?? null
    if (this.#socket) return route(this.#socket, server)
    const outcome = bind(server, address.with(1, port) as Address)
    this.#socket = server._handle ?? undefined
    if (!outcome.error) return
    this.fail()
    outcome.announce()
  }

  #mayGetHeir(): boolean {
    const successor = latest.get(this.handle)!
    return (successor === this || !successor.binding) && this.#isStarting()
  }

  #leave(): void {
    this.state = 'leaving'
    this.detach()
    if (latest.get(this.handle) === this) shield(this.handle)
    const deadline = performance.now() + LONGEST_WAIT_MS
    const check = (): void => {
      if (this.state === 'leaving' && this.#mayGetHeir() && performance.now() < deadline) return
      clearInterval(timer)
      this.#finish()
    }
    const timer = setInterval(check, CHECK_EVERY_MS)
    setImmediate(check)
  }

  #finish(): void {
    if (this.state === 'ended') return
    const server = this.handle
    const heir = this.#heir
    const isOpen = this.state === 'leaving' || this.isActive()
    this.state = 'ended'
    bound.delete(this)
    for (const callback of this.#afterwards.splice(0)) callback()
    if (heir) heir.#inheritFrom(this)

    if (latest.get(server) !== this || Listening.isServing(server)) {
      // The server lives on under another call.
      this.detach()
      if (isOpen) this.#socket?.close()
    } else if (heir?.binding) passConnections(server, heir.handle)
    else if (isOpen) {
      reinstate(server)
      if (this.#detached) server._handle = this.#socket ?? null
      tellFastify(server, false)
      server.close()
    }
    this.#socket = this.#heir = undefined
  }

  #inheritFrom(donor: Listening): void {
    this.#donors = this.#donors.filter((other) => other !== donor)
    if (this.#socket && this.isActive()) route(this.#socket, this.handle)
  }
}
