import dns from 'node:dns'
import { once } from 'node:events'
import { mkdtempSync, rmSync, stat } from 'node:fs'
import { createServer, type Server } from 'node:http'
import http2 from 'node:http2'
import net from 'node:net'
import { networkInterfaces, tmpdir } from 'node:os'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import Fastify from 'fastify'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { WebSocket, WebSocketServer } from 'ws'
import { fetchOnce, freePort, HOST, keepAlive, occupyPort, portOf } from './http.ts'
import { realm, started } from './statements.ts'

/** The same address as IPv6 writes it. */
const MAPPED_HOST = `::ffff:${HOST}`
const HAS_IPV6 = Object.values(networkInterfaces()).some((list) => list?.some(({ address }) => address === '::1'))

const answering = (body: string) => createServer((_request, response) => response.end(body))

async function listen<T extends net.Server>(server: T, port: number, host = HOST) {
  await once(server.listen(port, host), 'listening')
  return server
}

/** A running server, and a client with an open connection to it. */
async function running(host = HOST) {
  const [statement, server] = await started(() => listen(answering('old'), 0, host))
  const port = portOf(server)
  const client = keepAlive(port)
  await client.get()
  return { statement, server, port, client }
}

describe('a server that listens again', () => {
  test('keeps its port and connections, and hears `listening` again', async () => {
    const { statement, server, port, client } = await running()
    const next = statement.replace()
    await next.run(() => listen(server, 0))
    next.commit()
    expect([portOf(server), await client.get(), await fetchOnce(port)]).toEqual([port, 'old', 'old'])
    expect(client.sockets.size).toBe(1)
    expect(next.active()).toEqual(['server'])
  })

  test('serves both ports during the reload, and then only the new one', async () => {
    const { statement, server, port } = await running()
    const other = await freePort()
    const closed = vi.fn()
    server.on('close', closed)
    const next = statement.replace()
    await next.run(() => listen(server, other))
    expect([await fetchOnce(port), await fetchOnce(other)]).toEqual(['old', 'old'])
    next.commit()
    expect([await fetchOnce(port), await fetchOnce(other)]).toEqual(['ECONNREFUSED', 'old'])
    expect(closed).not.toHaveBeenCalled()
  })

  test.each(['the same', 'another'])('goes back from %s port when the reload is rejected', async (which) => {
    const { statement, server, port, client } = await running()
    const other = which === 'another' ? await freePort() : port
    const next = statement.replace()
    await next.run(() => listen(server, other))
    next.reject()
    expect([portOf(server), await client.get(), await fetchOnce(port)]).toEqual([port, 'old', 'old'])
    expect(await fetchOnce(other)).toBe(other === port ? 'old' : 'ECONNREFUSED')
    expect(client.sockets.size).toBe(1)
    expect(statement.active()).toEqual(['server'])
  })

  test('is refused, as in Node, while its first statement stands', async () => {
    const { statement, server } = await running()
    await expect(started(() => listen(server, 0))).rejects.toMatchObject({ code: 'ERR_SERVER_ALREADY_LISTEN' })
    expect(statement.active()).toEqual(['server'])
  })

  test('stays where it was after a bad argument', async () => {
    const { statement, server, port } = await running()
    const next = statement.replace()
    expect(() => next.run(() => server.listen(70_000))).toThrow(/port/)
    next.reject()
    expect([portOf(server), await fetchOnce(port)]).toEqual([port, 'old'])
  })
})

describe('a new server on the same port', () => {
  test('gets old and new connections once the reload is through', async () => {
    const { statement, server, port, client } = await running()
    const next = statement.replace()
    await next.run(() => listen(answering('new'), port))
    expect([await client.get(), await fetchOnce(port)]).toEqual(['old', 'old'])
    next.commit()
    await server[Symbol.asyncDispose]()
    expect([await client.get(), await fetchOnce(port)]).toEqual(['new', 'new'])
    expect([client.sockets.size, server.listening]).toEqual([1, false])
  })

  test('passes connections down a line of servers, and closes them at the end', async () => {
    const first = await running()
    let { statement, server } = first
    for (let version = 0; version < 20; version++) {
      const next = statement.replace()
      server = await next.run(() => listen(answering(`v${version}`), first.port))
      next.commit()
      statement = next
      expect(await first.client.get()).toBe(`v${version}`)
    }
    const [socket, ...others] = first.client.sockets
    expect(others).toEqual([])
    server.close()
    await once(socket!, 'close')
  })

  test('answers an upgrade on a connection that the old one accepted', async () => {
    const [statement, server] = await started(() => listen(answering('old'), 0))
    const port = portOf(server)
    const socket = net.connect(port, HOST)
    await once(server, 'connection')
    const next = statement.replace()
    const heir = await next.run(() => listen(answering('new'), port))
    next.commit()
    new WebSocketServer({ server: heir }).on('connection', (peer) => peer.close(1000, 'from the heir'))
    const [, reason] = await once(new WebSocket(`ws://${HOST}:${port}`, { createConnection: () => socket }), 'close')
    expect(String(reason)).toBe('from the heir')
  })

  test('gets the streams of an open HTTP/2 session', async () => {
    const serve = (body: string) => http2.createServer((_request, response) => response.end(body))
    const [statement, server] = await started(() => listen(serve('old'), 0))
    const port = portOf(server)
    const session = http2.connect(`http://${HOST}:${port}`)
    onTestFinished(() => session.destroy())
    expect(await text(session.request())).toBe('old')
    const next = statement.replace()
    await next.run(() => listen(serve('new'), port))
    next.commit()
    expect(await text(session.request())).toBe('new')
  })

  test('takes over a socket file', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'molt-'))
    onTestFinished(() => rmSync(folder, { recursive: true }))
    const path = join(folder, 'socket')
    const serve = (body: string) => once(net.createServer((socket) => socket.end(body)).listen(path), 'listening')
    const [statement] = await started(() => serve('old'))
    const next = statement.replace()
    await next.run(() => serve('new'))
    next.commit()
    expect(await text(net.connect(path))).toBe('new')
  })

  test.each([false, true])('gives the port back when the reload is rejected (closed first: %s)', async (close) => {
    const { statement, server, port, client } = await running()
    const next = statement.replace()
    const rejected = await next.run(() => listen(answering('new'), port))
    if (close) rejected.close()
    next.reject()
    expect([await client.get(), await fetchOnce(port)]).toEqual(['old', 'old'])
    expect([server.listening, rejected.listening, client.sockets.size]).toEqual([true, false, 1])
  })

  test.runIf(HAS_IPV6)('may name a host that overlaps the old one', async () => {
    const { statement, server, port, client } = await running()
    const rejected = statement.replace()
    await rejected.run(() => listen(answering('rejected'), port, MAPPED_HOST))
    rejected.reject()
    expect([await fetchOnce(port), server.address()]).toMatchObject(['old', { address: HOST }])
    const next = statement.replace()
    await next.run(() => listen(answering('new'), port, MAPPED_HOST))
    next.commit()
    expect([await client.get(), await fetchOnce(port), client.sockets.size]).toEqual(['new', 'new', 1])
  })

  test('fails as in Node while the old statement stands', async () => {
    const { port } = await running()
    await expect(started(() => listen(answering('new'), port))).rejects.toMatchObject({ code: 'EADDRINUSE' })
  })
})

describe('a statement that does not wait for its server', () => {
  test.each([HOST, 'localhost'])('throws if its new port on %s is taken', async (host) => {
    vi.spyOn(dns, 'lookup').mockImplementationOnce(lookUpAs([HOST]))
    onTestFinished(() => void vi.restoreAllMocks())
    const { statement, server, port } = await running(host)
    const taken = await occupyPort()
    const next = statement.replace()
    expect(() => next.run(() => server.listen(taken.port, host))).toThrow(/EADDRINUSE/)
    next.reject()
    expect([portOf(server), await fetchOnce(port)]).toEqual([port, 'old'])
  })

  test('leaves the old server serving until the new one has started', async () => {
    const { statement, server, port, client } = await running()
    let connected!: () => void
    const next = statement.replace()
    const main = next.run(async () => {
      await new Promise<void>((done) => (connected = done))
      await listen(answering('new'), port)
    })
    next.commit()
    await server[Symbol.asyncDispose]()
    expect([await client.get(), await fetchOnce(port)]).toEqual(['old', 'old'])
    connected()
    await main
    expect([await client.get(), await fetchOnce(port), client.sockets.size]).toEqual(['new', 'new', 1])
  })

  test('keeps the listeners of the old server for as long', async () => {
    const [statement, server] = await started(() =>
      listen(
        createServer().on('request', (_request, response) => response.end('old')),
        0,
      ),
    )
    const port = portOf(server)
    let giveUp!: () => void
    const next = statement.replace()
    next.run(() => void new Promise<void>((done) => (giveUp = done)))
    next.commit()
    expect(await fetchOnce(port)).toBe('old')
    giveUp()
    await once(server, 'close')
    expect(server.listenerCount('request')).toBe(0)
  })

  test('closes the old server if none follows', async () => {
    const { statement, server, port } = await running()
    const next = statement.replace()
    void next.run(async () => await null)
    next.commit()
    await once(server, 'close')
    expect(await fetchOnce(port)).toBe('ECONNREFUSED')
  })

  test('never listens if it was replaced while starting', async () => {
    let connected!: () => void
    const server = answering('late')
    const [statement, { main }] = await started(() => ({
      main: new Promise<void>((done) => (connected = done)).then(() => server.listen(0, HOST)),
    }))
    statement.end()
    connected()
    await main
    await new Promise(setImmediate)
    expect(server.listening).toBe(false)
  })

  test('owns what the callback of `listen` starts', async () => {
    const [statement] = await started(
      () => new Promise((done) => answering('').listen(0, HOST, () => done(setInterval(() => {}, 1000)))),
    )
    expect(statement.active()).toEqual(['server', 'timer'])
  })

  test('takes the port of a server that a callback started before the reload', async () => {
    const port = await freePort()
    const serve = (body: string) => new Promise<Server>((done) => stat('.', () => done(listen(answering(body), port))))
    const [statement] = await started(() => serve('old'))
    expect(statement.active()).toEqual([])
    const next = statement.replace()
    const starting = next.run(() => serve('new'))
    next.commit()
    const changes = [{ file: 'app.ts', name: 'serve', action: 'ran' as const }]
    realm.afterReload({ ok: true, cause: 'save', files: [], changes, stale: [], instances: 0, milliseconds: 0 })
    const server = await starting
    expect(await fetchOnce(port)).toBe('new')
    await expect(serve('third')).rejects.toMatchObject({ code: 'EADDRINUSE' })
    server.close()
  })
})

test('a deleted statement closes its server at once', async () => {
  const { statement, server, port } = await running()
  statement.replace().commit()
  expect([server.listening, await fetchOnce(port)]).toEqual([false, 'ECONNREFUSED'])
})

test('a server that the program closed stays closed', async () => {
  const { statement, server } = await running()
  server.close()
  expect(statement.active()).toEqual([])
  statement.replace().reject()
  expect(server.listening).toBe(false)
})

test('a request listener answers until its replacement is there', async () => {
  const [, server] = await started(() => listen(createServer(), 0))
  const [statement] = await started(() => server.on('request', (_request, response) => response.end('old')))
  const next = statement.replace()
  expect(await fetchOnce(portOf(server))).toBe('old')
  next.run(() => server.on('request', (_request, response) => response.end('new')))
  expect([await fetchOnce(portOf(server)), server.listenerCount('request')]).toEqual(['new', 1])
  next.reject()
  expect([await fetchOnce(portOf(server)), server.listenerCount('request')]).toEqual(['old', 1])
})

/** Stands in for `dns.lookup` on a machine where `localhost` has these addresses. */
function lookUpAs(localhost: string[]): any {
  return (host: string, ...rest: any[]) => {
    const found = (net.isIP(host) ? [host] : localhost).map((address) => ({ address, family: 4 }))
    process.nextTick(rest.at(-1), null, ...(rest.length === 1 ? [found[0]!.address, 4] : [found]))
  }
}

describe('Fastify', () => {
  const app = (body: string) => Fastify().get('/', () => body)

  test('may listen again', async () => {
    const fastify = app('old')
    const [statement] = await started(() => fastify.listen({ port: 0, host: HOST }))
    const port = portOf(fastify.server)
    const next = statement.replace()
    await next.run(() => fastify.listen({ port, host: HOST, backlog: 100 }))
    next.commit()
    expect(await fetchOnce(port)).toBe('old')
    await expect(fastify.listen({ port })).rejects.toThrow(/already listening/)
  })

  test('may be replaced and disposed with its connections open', async () => {
    const old = app('old')
    const [statement] = await started(() => old.listen({ port: 0, host: HOST }))
    const port = portOf(old.server)
    const client = keepAlive(port)
    await client.get()
    const next = statement.replace()
    next.run(() => app('new').listen({ port, host: HOST }, () => {}))
    next.commit()
    await old[Symbol.asyncDispose]()
    await expect.poll(client.get).toBe('new')
    expect(client.sockets.size).toBe(1)
  })

  test.runIf(process.platform === 'linux')('hands over both addresses of localhost', async () => {
    vi.spyOn(dns, 'lookup').mockImplementation(lookUpAs(['127.0.0.2', HOST]))
    onTestFinished(() => void vi.restoreAllMocks())
    const old = app('old')
    const [statement] = await started(() => old.listen({ port: 0 }))
    expect(statement.active().filter((kind) => kind === 'server')).toHaveLength(2)
    const port = portOf(old.server)
    const next = statement.replace()
    await next.run(() => app('new').listen({ port }))
    next.commit()
    await old.close()
    expect(await fetchOnce(port)).toBe('new')
  })
})
