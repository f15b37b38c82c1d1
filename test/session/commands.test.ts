import { describe, expect, test } from 'vitest'
import { runMolt } from '../support/cli.ts'
import { REALMS, startSession } from '../support/session.ts'

const BANK = `let reserve = 100
export const fee = (): number => 1
export class Account {
  charge = fee()
  withdraw(n: number): number { return (reserve -= n + fee()) }
}
export const shared = new Account()
`

describe.each(REALMS)('in $realm', ({ sandbox }) => {
  test('commands load, look into and trace a file', async () => {
    const { evaluate, seen } = await startSession({ 'my bank.ts': BANK }, { sandbox })
    expect(await evaluate('.load "my bank.ts"')).toMatch(/^Loaded my bank\.ts: .*Account/)
    expect(await evaluate('.modules')).toBe('my bank.ts')
    expect(await evaluate('.vars')).toMatch(/shared +Account { charge: 1 }/)
    expect(await evaluate('.source Account.withdraw')).toMatch(/^\/\/ my bank\.ts:5\n *withdraw\(n: number\)/)
    expect(await evaluate('.edit fee')).toBe('my bank.ts:2')

    await evaluate('.trace Account.withdraw')
    await evaluate('.trace fee')
    expect(await evaluate('.time shared.withdraw(9)')).toMatch(/^90\ntook [\d.]+ m?s$/)
    await evaluate('.untrace')
    await evaluate('shared.withdraw(9)')
    expect(seen.stdout).toBe('→ Account.withdraw(9)\n  → fee()\n  ← 1\n← 90\n')

    await evaluate('.in my bank.ts')
    expect(await evaluate('reserve')).toBe('80')
    await evaluate('.out')
    await expect(evaluate('reserve')).rejects.toThrow('not defined')
  })

  test('commands apply, refresh and take back edits', async () => {
    const { evaluate, project } = await startSession({ 'bank.ts': BANK }, { sandbox })
    await evaluate('.load bank.ts')
    project.write({ 'bank.ts': `${BANK})` })
    await expect(evaluate('.reload')).rejects.toThrow('Nothing was applied')
    expect(await evaluate('.status')).toMatch(/pending: bank\.ts[^]*bank\.ts:8:1/)

    project.write({ 'bank.ts': BANK.replace('=> 1', '=> 2') })
    await evaluate('.reload')
    expect(await evaluate('.status')).toMatch(/stale: shared .*\.rerun shared/)
    await evaluate('.undo')
    expect(await evaluate('fee()')).toBe('1')
    expect(await evaluate('.modules')).toContain('differs from the disk')
    await evaluate('.redo')
    await evaluate('.rerun shared')
    expect(await evaluate('shared.charge')).toBe('2')
    expect(await evaluate('.status')).toContain('nothing is stale')
  })

  test("the program's own commands are listed, completed and run", async () => {
    const { evaluate, complete } = await startSession({}, { sandbox })
    await evaluate(`import { command } from 'molt-repl/kit'; command('desk open {who}', ({ who }) => 'for ' + who)`)
    expect(await evaluate('.help')).toContain('.desk open {who}')
    expect((await complete('.de')).items).toEqual(['.desk'])
    expect((await complete('.desk o')).items).toEqual(['open'])
    expect(await evaluate('.desk open Ann')).toBe("'for Ann'")
    await expect(evaluate('.desk shut')).rejects.toThrow('.desk open {who}')
    await expect(evaluate(`command('load {x}', () => {})`)).rejects.toThrow(/load/)
  })
})

test('.save writes what succeeded, and it plays back; .restart and .replay do the same in place', async () => {
  const { evaluate, project } = await startSession({ 'bank.ts': BANK })
  await evaluate('.load bank.ts')
  await evaluate('const twice = double(fee())\nfunction double(n: number) { return n * 2 }')
  await expect(evaluate('nope')).rejects.toThrow()
  await evaluate('.vars')
  await evaluate('twice + 40')
  await expect(evaluate('.save bank.ts')).rejects.toThrow('must end in .molt')
  expect(await evaluate('.save work')).toContain('Saved 3 inputs')
  expect(await runMolt(project, ['run', 'work.molt'])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/\n42\n$/),
  })

  expect(await evaluate('.restart')).toContain('.replay runs the 3 earlier inputs')
  await expect(evaluate('twice')).rejects.toThrow('not defined')
  await evaluate('.replay')
  expect(await evaluate('twice')).toBe('2')
})

test('a mistaken command says what to do, and the session goes on', async () => {
  const { evaluate } = await startSession({ 'loop.molt': '.load loop.molt' })
  const mistakes = {
    '.relaod': 'Did you mean .reload?',
    '.load': 'Usage: .load FILE',
    '.load absent.ts': 'absent.ts',
    '.load loop.molt': 'loads itself',
    '.vars all': 'takes no argument',
    '.source nope': 'Nothing named nope',
    '.trace parseInt': 'cannot be traced',
    '.rerun nope': 'nope',
    '.replay': 'nothing to replay',
  }
  for (const [input, message] of Object.entries(mistakes)) await expect(evaluate(input), input).rejects.toThrow(message)
  expect(await evaluate('.5 + .5')).toBe('1')
})
