// The walk-through of docs/servers.md, on the shipped example.
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { fetchOnce, freePort, HOST, occupyPort, openStream } from './http.ts'
import { ROOT, startProgram } from './program.ts'

const read = (path: string) => readFileSync(ROOT + path, 'utf8')

/** The manual's `diff` blocks, as edits. */
const [eventEdit] = read('docs/servers.md')
  .split('```diff\n')
  .slice(1)
  .map((block) => block.split('\n', 2).map((line) => line.slice(1).trim()) as [string, string])

test('the notice board takes edits under `molt run --watch`', async () => {
  const port = await freePort()
  const files = { 'main.ts': read('modules/server/main.ts'), 'board.ts': read('modules/server/board.ts') }
  const program = startProgram(files, ['run', '--watch', 'main.ts'], { PORT: String(port) })
  await program.prints(/The board is at/)
  const events = (await openStream(port, '/events')).on('error', () => {})
  async function post(body: string) {
    const event = once(events, 'data')
    await fetch(`http://${HOST}:${port}/notes`, { method: 'POST', body })
    return String(await event)
  }

  expect(await post('Lunch is at noon')).toBe('id: 1\ndata: Lunch is at noon\n\n')
  expect(await program.edit('main.ts', ...eventEdit!)).toContain('↻')
  expect(await post('Bring a fork')).toBe('id: 2\ndata: BRING A FORK\n\n')

  const taken = await occupyPort()
  expect(await program.edit('main.ts', 'listen(port,', `listen(${taken.port},`)).toContain('the old code still runs')
  await program.prints(/EADDRINUSE/)
  expect(JSON.parse(await fetchOnce(port, '/notes'))).toHaveLength(2)

  const other = await freePort()
  expect(await program.edit('main.ts', `listen(${taken.port},`, `listen(${other},`)).toContain('↻')
  expect(JSON.parse(await fetchOnce(other, '/notes'))).toHaveLength(2)
  expect(await fetchOnce(port, '/notes')).toBe('ECONNREFUSED')
})
