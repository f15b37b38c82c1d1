// A statement owns the same timers in both realms.
import { describe, expect, test } from 'vitest'
import { REALMS, startSession } from '../support/session.ts'

const PRELUDE = `import { startOwnTimer } from 'library'
export const seen = new Set<string>()
export const sleep = (ms: number) => new Promise((done) => setTimeout(done, ms))
const poll = () => { seen.add('rescheduled'); setTimeout(() => poll(), 1) }
const loop = async () => { for (;;) { await sleep(1); seen.add('loop') } }
`
const STATEMENTS = `setInterval(() => seen.add('interval'), 1)
poll()
loop()
setTimeout(() => setInterval(() => seen.add('from a callback'), 1))
startOwnTimer(seen)
`
const LIBRARY = `exports.startOwnTimer = (seen) => { setInterval(() => seen.add('of a package'), 1) }`

describe.each(REALMS)('in $realm', ({ sandbox }) => {
  test('deleted statements end their own timers and no others', async () => {
    const files = { 'a.ts': PRELUDE + STATEMENTS, 'node_modules/library/index.js': LIBRARY }
    const session = await startSession(files, { sandbox })
    await session.evaluate(`import { seen, sleep } from './a.ts'; while (seen.size < 5) await sleep(1)`)
    await session.save({ 'a.ts': PRELUDE })
    await session.evaluate('seen.clear(); for (let round = 0; round < 5; round++) await sleep(2)')
    expect(await session.value('[...seen].sort()')).toEqual(['from a callback', 'of a package'])
  })

  test('an edit to a callback that has fired leaves nothing stale', async () => {
    const code = `export const seen = []; setInterval(() => seen.push('old'), 1)`
    const session = await startSession({ 'a.ts': code }, { sandbox })
    const until = (word: string) => `while (seen.at(-1) !== '${word}') await new Promise((done) => setTimeout(done))`
    await session.evaluate(`import { seen } from './a.ts'; ${until('old')}`)
    expect((await session.edit('a.ts', 'old', 'new')).stale).toEqual([])
    await session.evaluate(until('new'))
  })
})
