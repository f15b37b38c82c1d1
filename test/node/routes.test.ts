// Routes that are added, edited and deleted after a server has started.
import { expect, test } from 'vitest'
import type { FileMap } from '../support/project.ts'
import { startSession } from '../support/session.ts'
import { fetchOnce, freePort, keepAlive } from './http.ts'
import { linkPackages, startProgram } from './program.ts'

async function serve(source: string, others: FileMap = {}) {
  const port = await freePort()
  const session = await startSession({ 'app.ts': `let visits = 0\n${source.replace('PORT', String(port))}`, ...others })
  linkPackages(session.project)
  await session.evaluate("import './app.ts'")
  await expect.poll(() => fetchOnce(port), { timeout: 30_000 }).toBe('1')
  const client = keepAlive(port)
  expect(await client.get()).toBe('2')
  return { session, client }
}

const HONO = `import { Hono } from 'hono'
import { serve } from '@hono/node-server'
const app = new Hono()
app.get('/', (c) => c.text(String(++visits)))
// more
serve({ fetch: app.fetch, port: PORT, hostname: '127.0.0.1' })`

const FASTIFY = `import Fastify from 'fastify'
const app = Fastify()
app.get('/', async () => String(++visits))
// more
const start = async () => { await app.listen({ port: PORT, host: '127.0.0.1' }) }
await start()`

const EXPRESS = `import express from 'express'
import { createServer } from 'node:http'
const app = express()
app.get('/', (request, response) => response.send(String(++visits)))
// more
app.use((request, response) => response.status(404).send('no such page'))
const server = createServer(app)
server.listen(PORT, '127.0.0.1')`

test.each([
  ['Hono', HONO, "app.get('/new', (c) => c.text('new'))"],
  ['Fastify', FASTIFY, "app.get('/new', async () => 'new')"],
])('%s is rebuilt for a new, moved or deleted route', async (_name, source, route) => {
  const { session, client } = await serve(source)
  expect((await session.edit('app.ts', '// more', route)).stale).toEqual([])
  expect(await client.get('/new')).toBe('new')
  await session.edit('app.ts', '/new', '/moved')
  expect([await client.get('/moved'), await client.get('/new')]).toEqual(['new', expect.stringMatching(/^404/)])
  const moved = route.replace('/new', '/moved')
  const rejected = await session.trySave({ 'app.ts': session.project.edited('app.ts', moved, 'app.get(oops)') })
  expect([rejected.ok, await client.get('/moved')]).toEqual([false, 'new'])
  await session.edit('app.ts', 'app.get(oops)', '')
  expect(await client.get('/moved')).toMatch(/^404/)
  await session.evaluate('.undo')
  expect([await client.get('/moved'), await client.get(), client.sockets.size]).toEqual(['new', '3', 1])
  expect(await session.status()).toMatchObject({ stale: [] })
})

test('a route added to a mounted Hono app reaches the server', async () => {
  const { session, client } = await serve(
    HONO.replace('// more', "import books from './books.ts'\napp.route('/books', books)"),
    {
      'books.ts': "import { Hono } from 'hono'\nconst books = new Hono()\n// more\nexport default books",
    },
  )
  await session.edit('books.ts', '// more', "books.get('/count', (c) => c.text('none'))")
  expect([await client.get('/books/count'), await client.get()]).toEqual(['none', '3'])
})

test.each([false, true])(
  'a route added in a Fastify plugin is stale until rerun (listened again: %s)',
  async (again) => {
    const { session, client } = await serve(
      FASTIFY.replace('// more', 'async function routes(scope) {\n// more\n}\napp.register(routes)'),
    )
    if (again) await session.edit('app.ts', 'await start()', 'await start(1)')
    const { stale } = await session.edit('app.ts', '// more', "scope.get('/new', async () => 'new')")
    await session.evaluate(stale[0]!.command!)
    expect([await client.get('/new'), await client.get()]).toEqual(['new', '3'])
  },
)

test('Express is kept, and says when a new route comes too late', async () => {
  const { session, client } = await serve(EXPRESS)
  const { stale } = await session.edit('app.ts', '// more', "app.get('/new', (_, response) => response.send('new'))")
  expect(stale).toMatchObject([{ name: 'app', command: '.rerun app' }])
  await session.evaluate('.rerun app')
  expect([await client.get('/new'), await client.get(), client.sockets.size]).toEqual(['new', '3', 1])
  expect(await session.status()).toMatchObject({ stale: [] })
})

test('an object that is no app keeps its state when a package refuses a call on it', async () => {
  const { session } = await serve(
    HONO.replace(
      '// more',
      "import { Table } from './lib/node_modules/table.mjs'\nexport const table = new Table()\n// more",
    ),
    {
      'lib/node_modules/table.mjs':
        "export class Table { rows = []; insert(row) { if (this.rows.includes(row)) throw new Error('duplicate'); this.rows.push(row) } }",
    },
  )
  await session.evaluate("import { table } from './app.ts'; table.insert(1); table.insert(2)")
  const report = await session.trySave({ 'app.ts': session.project.edited('app.ts', '// more', 'table.insert(1)') })
  expect([report.ok, await session.value('table.rows')]).toEqual([false, [1, 2]])
})

test('a rebuilt app gets the routes that functions and chains gave the old one', async () => {
  const others = `const mount = (target) => target.get('/mounted', (c) => c.text('mounted'))
mount(app)
export const chained = app.get('/chained', (c) => c.text('chained'))
// more`
  const { session, client } = await serve(HONO.replace('// more', others))
  expect((await session.edit('app.ts', '// more', "app.get('/new', (c) => c.text('new'))")).stale).toEqual([])
  for (const name of ['new', 'mounted', 'chained']) expect(await client.get(`/${name}`)).toBe(name)
})

test('a function that is refused a route applies with `.rerun`', async () => {
  const { session, client } = await serve(HONO)
  const call = "const addRoutes = (target) => target.get('/new', (c) => c.text('new'))\naddRoutes(app)"
  expect((await session.trySave({ 'app.ts': session.project.edited('app.ts', '// more', call) })).ok).toBe(false)
  await session.evaluate('.rerun app')
  expect(await client.get('/new')).toBe('new')
})

test('Express is reported for middleware that was passed by name and then deleted', async () => {
  const guard = "const guard = (request, response) => response.send('guarded')\napp.use('/admin', guard)"
  const { session, client } = await serve(EXPRESS.replace('// more', guard))
  const { stale } = await session.edit('app.ts', "app.use('/admin', guard)", '')
  expect(stale).toMatchObject([{ name: 'app', command: '.rerun app' }])
  await session.evaluate('.rerun app')
  expect(await client.get('/admin')).toMatch(/^404/)
  expect(await session.evaluate('.status')).toContain('nothing is stale')
})

const ROUTER = `const deny = (request, response) => response.send('denied')
const router = express.Router()
router.get('/', (request, response) => response.send('open'))
app.use('/admin', router)`
const MARKS = [
  `app.use((request, _, next) => ((request.mark = 'a'), next()))`,
  `app.use((request, _, next) => ((request.mark = 'b'), next()))`,
]

test.each([
  ['a route gains a guard', ROUTER, "router.get('/', ", "router.get('/', deny, ", 'denied'],
  ['a mounted router gains middleware', ROUTER, "router.get('/', ", "router.use(deny)\nrouter.get('/', ", 'denied'],
  ['a router is replaced', ROUTER, 'express.Router()', 'express.Router().use(deny)', 'denied'],
  [
    'middleware changes places',
    `${MARKS.join('\n')}\napp.get('/admin', (request, response) => response.send(request.mark))`,
    MARKS.join('\n'),
    MARKS.toReversed().join('\n'),
    'a',
  ],
])('Express is reported when %s, and `.rerun` applies it', async (_name, routes, from, to, answer) => {
  const { session, client } = await serve(EXPRESS.replace('// more', routes))
  expect((await session.edit('app.ts', from, to)).stale).not.toEqual([])
  await session.evaluate('.rerun *')
  expect(await session.status()).toMatchObject({ stale: [] })
  expect([await client.get('/admin'), await client.get()]).toEqual([answer, '3'])
})

test('Express is reported for a new route only if one below it takes its requests', async () => {
  const byName = "app.get('/users/:name', (request, response) => response.send('someone'))"
  const { session, client } = await serve(EXPRESS.replace(/\/\/ more\n.*/, `// more\n${byName}`))
  const add = (call: string) =>
    session.edit('app.ts', '// more', `// more\n${call}, (_, response) => response.send('new'))`)
  expect((await add("app.get('/teams/mine'")).stale).toEqual([])
  expect((await add("app.post('/users/me'")).stale).toEqual([])
  expect((await add("app.get('/users/me'")).stale).toMatchObject([{ name: 'app', command: '.rerun app' }])
  await session.evaluate('.rerun app')
  expect([await client.get('/users/me'), await client.get('/users/you')]).toEqual(['new', 'someone'])
})

const KOA = `import Koa from 'koa'
import Router from '@koa/router'
const app = new Koa()
const router = new Router()
const mark = (value) => (context, next) => ((context.state.mark ??= value), next())
router.get('/', (context) => void (context.body = String(++visits)))
// routes
router.get('/:page', (context) => void (context.body = context.state.mark))
// middleware
app.use(mark('first'))
app.use(router.routes())
app.listen(PORT, '127.0.0.1')`

test.each([
  ['middleware is added above a router', '// middleware', "app.use(mark('new'))"],
  ['middleware gets other arguments', "mark('first')", "mark('new')"],
  [
    'a route is added above one that takes its requests',
    '// routes',
    "router.get('/admin', (it) => void (it.body = 'new'))",
  ],
])('Koa is reported when %s, and `.rerun` applies it', async (_name, from, to) => {
  const { session, client } = await serve(KOA)
  expect((await session.edit('app.ts', from, to)).stale).not.toEqual([])
  await session.evaluate('.rerun *')
  expect(await session.status()).toMatchObject({ stale: [] })
  expect([await client.get('/admin'), await client.get()]).toEqual(['new', '3'])
})

test('one `.rerun *` rebuilds a CommonJS router and the app that it is mounted on', async () => {
  const { session, client } = await serve("import app from './main.cjs'\napp.listen(PORT, '127.0.0.1')", {
    'main.cjs': `const app = require('express')()
      const router = require('./router.cjs')
      let visits = 0
      app.get('/', (request, response) => response.send(String(++visits)))
      app.use('/admin', router)
      module.exports = app`,
    'router.cjs': `const router = require('express').Router()
      router.get('/', (request, response) => response.send('open'))
      module.exports = router`,
  })
  await session.edit('router.cjs', "get('/', ", "get('/', (request, response) => response.send('denied'), ")
  await session.evaluate('.rerun *')
  expect(await session.status()).toMatchObject({ stale: [] })
  expect([await client.get('/admin'), await client.get()]).toEqual(['denied', '3'])
})

test("a Fastify app that is replaced or rejected closes what its plugins made, and not the module's state", async () => {
  const hooks = `export const closed = []
app.addHook('onClose', async () => void closed.push('shared'))
app.register(async (scope) => {
  const log = closed
  scope.addHook('onClose', (_, done) => (log.push('own'), done()))
  scope.addHook('onClose', (_, done) => (closed.push('shared'), done()))
})
export { app }
// more`
  const { session } = await serve(FASTIFY.replace('// more', hooks))
  await session.evaluate("import { app, closed } from './app.ts'")
  await session.edit('app.ts', '// more', "app.get('/new', async () => 'new')\n// more")
  expect(await session.value('closed')).toEqual(['own'])
  const twice = session.project.edited('app.ts', '// more', "app.get('/new', async () => 'again')")
  expect((await session.trySave({ 'app.ts': twice })).ok).toBe(false)
  await session.edit('app.ts', "app.get('/new', async () => 'again')", '')
  expect(await session.value("closed.includes('shared')")).toBe(false)
  await session.evaluate('await app.close()')
  expect(await session.value("closed.filter((it) => it === 'shared')")).toHaveLength(2)
})

test.each([
  ['awaited', 'await start()', /not reloaded/],
  ['at top level', "try { await app.listen(options); console.log('up') } catch { process.exit(1) }", /not reloaded/],
  ['not awaited', 'start()', /The program goes on/],
])('a watched program whose start is %s outlives an edit that makes it exit', async (_name, call, told) => {
  const port = await freePort()
  const source = `import Fastify from 'fastify'
let visits = 0
const app = Fastify()
app.get('/', { schema: { response: { 200: { type: 'number' } } } }, async () => ++visits)
const options = { port: ${port}, host: '127.0.0.1' }
async function start() {
  try { await app.listen(options); console.log('up') } catch { process.exit(1) }
}
${call}`
  const program = startProgram({ 'app.mts': source }, ['run', '--watch', 'app.mts'])
  await program.prints(/up\n/)
  expect(await fetchOnce(port)).toBe('1')
  program.project.write({ 'app.mts': source.replace("'number'", "'numbr'") })
  await program.prints(told)
  program.project.write({ 'app.mts': source.replace("'number'", "'integer'") })
  await program.prints(/up\n/)
  await expect.poll(() => fetchOnce(port), { timeout: 30_000 }).toBe('2')
})
