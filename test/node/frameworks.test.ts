// Three frameworks under load, each through 200 edits of which a tenth are broken.
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createInterface } from 'node:readline'
import { expect, onTestFinished, test } from 'vitest'
import { WebSocket } from 'ws'
import { startSession } from '../support/session.ts'
import { fetchOnce, freePort, HOST, keepAlive, openStream } from './http.ts'
import { linkPackages, ROOT } from './program.ts'

const EDITS = 200
const CONNECTIONS = 4
const MOST_REQUESTS = 100_000
/** Each such edit also changes the call of `listen`, which then runs again. */
const LISTEN_EDITED_EVERY = 7
/** Each such edit also moves a route of Fastify and Hono, which are then built anew. */
const ROUTE_MOVED_EVERY = 12

const BREAKAGES = [
  'const = 1',
  "import './missing.ts'",
  "import { absent } from './store.ts'; absent()",
  "throw new Error('broken')",
]

/** Asks an open stream for its next message. */
type Stream = () => Promise<unknown>

async function webSocket(port: number): Promise<Stream> {
  const socket = new WebSocket(`ws://${HOST}:${port}`)
  onTestFinished(() => socket.terminate())
  await once(socket, 'open')
  const dropped = once(socket, 'close').then(() => ['"dropped"'])
  return async () => {
    socket.send('ping')
    return JSON.parse(String((await Promise.race([once(socket, 'message'), dropped]))[0]))
  }
}

async function eventStream(port: number): Promise<Stream> {
  const response = await openStream(port, '/events')
  onTestFinished(() => void response.destroy())
  const reader = createInterface(response.on('error', () => {})).on('error', () => {})
  const lines = reader[Symbol.asyncIterator]()
  return async () => {
    await fetchOnce(port, '/ping')
    const { value } = await lines.next()
    await lines.next()
    return JSON.parse(value.slice('data: '.length))
  }
}

const fixture = (name: string) => readFileSync(`${ROOT}test/fixtures/servers/${name}.ts`, 'utf8')

test.each([
  ['express', webSocket],
  ['fastify', eventStream],
  ['hono', webSocket],
])('%s loses no request, connection or state', async (name, open) => {
  const port = await freePort()
  const filesAt = (version: number, listenVersion: number, breakage = '') => ({
    'store.ts': fixture('store').replaceAll("'v0'", `'v${version}'`),
    'app.ts':
      fixture(name)
        .replaceAll("'v0'", `'v${version}'`)
        .replace('500', String(500 + listenVersion))
        .replace('/moving', `/moving${Math.floor(version / ROUTE_MOVED_EVERY)}`)
        .replace('PORT', String(port)) + breakage,
  })
  const session = await startSession(filesAt(0, 0))
  linkPackages(session.project)
  const listening = session.next('stdout', ({ text }) => text.includes('listening'))
  await session.evaluate("import './app.ts'")
  await listening

  const bodies: string[] = []
  const visit = async (get: (path: string) => Promise<string>) => {
    const body = await get('/visit').catch(String)
    bodies.push(body)
    return body
  }
  let editing = true
  const clients = Array.from({ length: CONNECTIONS }, () => keepAlive(port))
  const load = [...clients.map((client) => client.get), (path: string) => fetchOnce(port, path)].map(
    async (get, index) => {
      // The last one opens a connection for each request, and must not use up the machine's ports.
      const most = index < CONNECTIONS ? MOST_REQUESTS : MOST_REQUESTS / 10
      for (let sent = 0; editing && sent < most; sent++) await visit(get)
    },
  )
  const stream = await open(port)

  let running = 0
  let listenVersion = 0
  try {
    for (let edit = 1; edit <= EDITS; edit++) {
      const broken = edit % 10 === 5
      const listenEdit = edit % LISTEN_EDITED_EVERY === 0 || broken ? edit : listenVersion
      const breakage = broken ? BREAKAGES[Math.floor(edit / 10) % BREAKAGES.length] : ''
      const report = await session.trySave(filesAt(edit, listenEdit, breakage))
      expect(report, `edit ${edit}`).toMatchObject(broken ? { ok: false } : { ok: true })
      // Express makes a new server for each `listen`. The WebSocketServer is kept, with its clients, and says so.
      if (report.ok) expect(report.stale.filter((stale) => name !== 'express' || stale.name !== 'wss')).toEqual([])
      if (!broken) [running, listenVersion] = [edit, listenEdit]
      expect(await visit(clients[edit % CONNECTIONS]!.get)).toContain(`"handler":"v${running}"`)
      expect(await stream()).toEqual({ stream: `v${running}`, messages: edit })
    }
  } finally {
    editing = false
    await Promise.all(load)
  }

  expect(await (await open(port))()).toEqual({ stream: `v${EDITS}`, messages: 1 })
  expect(bodies.filter((body) => !body.startsWith('{"handler"'))).toEqual([])
  const answers = bodies.map((body) => JSON.parse(body) as { handler: string; store: string; visits: number })
  expect(answers.filter(({ handler, store }) => handler !== store)).toEqual([])
  const visits = answers.map((answer) => answer.visits).sort((a, b) => a - b)
  expect(visits.filter((count, index) => count !== index + 1)).toEqual([])
  expect(visits.length).toBeGreaterThan(2 * EDITS)
  expect(clients.map((client) => client.sockets.size)).toEqual(clients.map(() => 1))
  expect([session.seen.stderr, session.seen.notices]).toEqual(['', []])
})
