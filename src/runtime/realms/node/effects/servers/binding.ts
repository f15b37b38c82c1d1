// The parts of `net.Server` below its public interface: the listening handle, and the call that binds it.
import type { AddressInfo, Server as PublicServer } from 'node:net'
import { type Method, substituting, symbolOf } from '../../patch.ts'

export interface Handle {
  close(): void
  ref(): void
  unref(): void
  /** Pipes have none. */
  getsockname?(out: Partial<AddressInfo>): number
}

/** The arguments of `_listen2`. A pipe has its path as `address`, and -1 as `port`. */
export type Address = [
  address: string | null,
  port: number,
  family: number,
  backlog: number,
  fd?: number,
  flags?: number,
]

export interface Server extends PublicServer {
  _handle: Handle | null
  _pipeName?: string
  _unref: boolean
  _connections: number
  _listen2(...address: Address): void
  _emitCloseIfDrained(): void
}

export const net = process.getBuiltinModule('node:net')
export const serverPrototype = net.Server.prototype as Server
const listenOn = serverPrototype._listen2

/**
 * Makes a server listen, on the handle that it has or else on a new one. Node tells the outcome on the next tick.
 * Here it is returned, and the server hears of it only if `announce` is called.
 */
export function bind(server: Server, address: Address): { error?: NodeJS.ErrnoException; announce(): void } {
  const ticks: [Method, ...unknown[]][] = []
  substituting(
    process,
    'nextTick',
    (...tick: [Method]) => ticks.push(tick),
    () => listenOn.apply(server, address),
  )
  return {
    error: ticks.flat().find((argument) => argument instanceof Error),
    announce: () => ticks.forEach((tick) => process.nextTick(...tick)),
  }
}

/** Sends the handle's next connections to `server`. */
export function route(handle: Handle, server: Server): void {
  Reflect.set(handle, symbolOf(handle, 'owner_symbol')!, server)
  if (server._unref) handle.unref()
  else handle.ref()
}

/** The port that the system gave, where `asked` may be 0. */
export function portOf(handle: Handle, asked: number): number {
  const name: Partial<AddressInfo> = {}
  handle.getsockname?.(name)
  return name.port ?? asked
}
