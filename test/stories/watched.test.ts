// What the story notation cannot say of rules 15 and 17: saves that overlap, the disk, and a long history.
import { describe, expect, test } from 'vitest'
import { REALMS, startSession } from '../support/session.ts'

const program = (word: string, rest = '') => `
  export let word = '${word}'
  export const held = []
  export const read = () => word + ' ${word}'
  ${rest}`

const waiting = (word: string) =>
  program(word, `await new Promise((go) => (held.push(go), console.log('waiting'))); word = 'too late'`)

describe.each(REALMS)('in $realm', ({ sandbox }) => {
  async function start(watch: boolean) {
    const session = await startSession({ 'm.ts': program('first') }, { sandbox, watch })
    await session.evaluate(`import { read, held } from './m.ts'`)
    return session
  }

  test('a reload that waits gives way to a newer save or an interrupt, and never goes on', async () => {
    const session = await start(true)
    async function hang(word: string) {
      const started = session.next('stdout', ({ text }) => text.includes('waiting'))
      session.project.write({ 'm.ts': waiting(word) })
      await started
    }

    await hang('second')
    await session.save({ 'm.ts': program('third') })
    await session.evaluate('held.pop()()')
    expect(await session.value('read()')).toBe('third third')

    await hang('fourth')
    const report = session.next('reload')
    await session.interrupt()
    expect(await report).toMatchObject({ ok: false, error: { message: expect.stringMatching(/interrupted/i) } })
    await session.evaluate('held.pop()()')
    expect(await session.value('read()')).toBe('third third')
    expect(await session.status()).toMatchObject({ pending: ['m.ts'] })
  })

  test('a loop that its module waits in goes on when it is edited, and the new text follows it', async () => {
    const loop = (word: string) => `export const state = { goesOn: true }
      globalThis.looping = state
      while (state.goesOn) { console.log('${word}'); await new Promise((done) => setTimeout(done, 1)) }
      console.log('after ${word}')`
    const session = await startSession({ 'm.ts': loop('old') }, { sandbox })
    const started = session.next('stdout')
    await session.evaluate(`void import('./m.ts')`)
    await started
    expect((await session.save({ 'm.ts': loop('new') })).stale).not.toEqual([])
    for (let turn = 0; turn < 3; turn++) await session.next('stdout', ({ text }) => text.includes('old'))
    const finished = session.next('stdout', ({ text }) => text.includes('after new'))
    await session.evaluate('looping.goesOn = false')
    await finished
  })

  test('undo goes back a bounded way, and leaves the disk alone', async () => {
    const session = await start(false)
    const saves = 30
    for (let save = 1; save <= saves; save++) await session.save({ 'm.ts': program(`v${save}`) })
    const undo = () =>
      session.evaluate('.undo').then(
        () => true,
        () => false,
      )
    let undone = 0
    while (await undo()) undone++
    expect(undone).toBe(20)
    expect(await session.value('read()')).toBe('v10 v10')
    expect(session.project.read('m.ts')).toBe(program(`v${saves}`))
  })
})

test('a reload that loops gives way to a newer save', async () => {
  const session = await startSession({ 'm.ts': program('first') }, { watch: true })
  await session.evaluate(`import { read } from './m.ts'`)
  const started = session.next('stdout')
  session.project.write({ 'm.ts': program('second', `console.log('looping'); for (;;);`) })
  await started
  const applied = session.next('reload', ({ ok }) => ok)
  session.project.write({ 'm.ts': program('third') })
  await applied
  expect(await session.value('read()')).toBe('third third')
})
