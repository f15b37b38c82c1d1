// Effects through real edits, in the shapes that programs have.
import { expect, test } from 'vitest'
import { startSession } from '../support/session.ts'
import { fetchOnce, freePort, keepAlive } from './http.ts'

/** Each program answers with BODY on PORT, from a server that is made anew when BODY is edited. */
const SERVE = 'http.createServer(answer(BODY)).listen(PORT, "127.0.0.1")'
const PROGRAMS = {
  'a statement': SERVE,
  'a variable': `export const server = ${SERVE}`,
  'an awaited main()': `async function main(body) { await sleep(5); ${SERVE.replace('BODY', 'body')} }\nawait main(BODY)`,
  'a main() that is not awaited': `async function main(body) { await sleep(5); ${SERVE.replace('BODY', 'body')} }\nmain(BODY)`,
  'a server and a separate listen': 'const server = http.createServer(answer(BODY))\nserver.listen(PORT, "127.0.0.1")',
}
const PRELUDE = `import http from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'
const answer = (body) => (request, response) => response.end(body)
`

test.each(Object.entries(PROGRAMS))('a server started by %s is replaced on its port', async (_name, program) => {
  const port = await freePort()
  const source = (body: string) => PRELUDE + program.replace('BODY', `'${body}'`).replace('PORT', String(port))
  const session = await startSession({ 'app.ts': source('one') })
  await session.evaluate("import './app.ts'")
  await expect.poll(() => fetchOnce(port), { timeout: 30_000 }).toBe('one')
  const client = keepAlive(port)
  await client.get()

  await session.save({ 'app.ts': source('two') })
  for (let body = ''; body !== 'two';) expect(['one', 'two']).toContain((body = await fetchOnce(port)))
  expect(await client.get()).toBe('two')

  const report = await session.trySave({ 'app.ts': `${source('three')}\nawait sleep(20); throw new Error('no')` })
  expect([report.ok, await client.get(), await fetchOnce(port)]).toEqual([false, 'two', 'two'])
  expect(client.sockets.size).toBe(1)

  await session.save({ 'app.ts': PRELUDE })
  await expect.poll(() => fetchOnce(port), { timeout: 30_000 }).toBe('ECONNREFUSED')
  expect(session.seen.notices).toEqual([])
})

test('timers and signal handlers do not pile up', async () => {
  const source = (period: number) => `import { createServer } from 'node:net'
export const timers = []
function main(period) {
  process.on('SIGUSR2', () => {})
  createServer().listen(0, '127.0.0.1', () => timers.push(setInterval(() => {}, period)))
}
main(${period})`
  const session = await startSession({ 'app.ts': source(1000) })
  await session.evaluate("import { timers } from './app.ts'")
  for (const period of [2000, 3000]) await session.save({ 'app.ts': source(period) })
  await expect.poll(() => session.value('timers.map((timer) => timer._destroyed)')).toEqual([true, true, false])
  expect(await session.value("process.listenerCount('SIGUSR2')")).toBe(1)
})
