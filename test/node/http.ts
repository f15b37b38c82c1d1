// Clients for servers that a test has started on loopback.
import { once } from 'node:events'
import { Agent, get, type IncomingMessage } from 'node:http'
import { type AddressInfo, createServer, type Socket } from 'node:net'
import { text } from 'node:stream/consumers'
import { onTestFinished } from 'vitest'

export const HOST = '127.0.0.1'

export function portOf(server: { address(): unknown }) {
  return (server.address() as AddressInfo).port
}

/** A port that is in use until `release`. */
export async function occupyPort() {
  const server = createServer().listen(0, HOST)
  await once(server, 'listening')
  onTestFinished(() => void server.close())
  return { port: portOf(server), release: () => new Promise((done) => server.close(done)) }
}

export async function freePort() {
  const { port, release } = await occupyPort()
  await release()
  return port
}

function request(port: number, path: string, agent: Agent | false, onSocket = (_socket: Socket) => {}) {
  return new Promise<IncomingMessage>((resolve, reject) => {
    get({ host: HOST, port, path, agent }, resolve).on('error', reject).on('socket', onSocket)
  })
}

/** One request on a connection of its own. Gives the body, or the error's code. */
export function fetchOnce(port: number, path = '/') {
  return request(port, path, false).then(text, (error) => error.code as string)
}

export function openStream(port: number, path: string) {
  return request(port, path, false)
}

/** Makes its requests on one connection, and counts how many it has needed. */
export function keepAlive(port: number) {
  const agent = new Agent({ keepAlive: true, maxSockets: 1 })
  const sockets = new Set<Socket>()
  onTestFinished(() => agent.destroy())
  return {
    sockets,
    async get(path = '/') {
      const response = await request(port, path, agent, (socket) => sockets.add(socket))
      const body = await text(response)
      return response.statusCode === 200 ? body : `${response.statusCode} ${body}`
    },
  }
}
