import { describe, expect, test } from 'vitest'
import { REALMS } from '../support/session.ts'
import { load, rejectEdit, sharedSession } from './shared-session.ts'

const header = `import { command } from 'molt-repl/kit'\n`

describe.each(REALMS)('in $realm', ({ sandbox }) => {
  const session = sharedSession(sandbox)

  test('a dot command follows edits, rollbacks and undo, and goes away with its statement', async () => {
    const statement = `command('shop buy {item}', ({ item }) => 'bought ' + item)`
    await load(session, { 'shop.ts': header + statement })
    await session.edit('shop.ts', 'bought', 'got')
    expect(await session.evaluate('.shop buy tea')).toBe("'got tea'")

    await rejectEdit(session, 'shop.ts', 'buy', 'steal')
    expect(await session.evaluate('.shop buy tea')).toBe("'got tea'")
    await expect(session.evaluate('.shop steal tea')).rejects.toThrow('.shop buy {item}')

    await session.edit('shop.ts', 'buy', 'order')
    await expect(session.evaluate('.shop buy tea')).rejects.toThrow('.shop order {item}')
    await session.evaluate('.undo')
    expect(await session.evaluate('.shop buy tea')).toBe("'got tea'")
    await session.evaluate('.redo')
    expect(await session.evaluate('.shop order tea')).toBe("'got tea'")

    await session.save({ 'shop.ts': header })
    await expect(session.evaluate('.shop order tea')).rejects.toThrow(/\.shop/)
    expect(await session.evaluate('.help')).not.toContain('.shop')
  })

  test('it has help and completion', async () => {
    await session.evaluate(`command('mail send {to} {subject:none}', () => {})`)
    expect(await session.evaluate('.help')).toContain('.mail send {to} {subject:none}')
    const offered = async (code: string) => JSON.stringify(await session.complete(code))
    expect(await offered('.mai')).toContain('mail')
    expect(await offered('.mail s')).toContain('send')
    expect(await offered('.mail send --s')).toContain('--subject')
  })

  test('the most fixed words win, then the newest, and a promise is awaited', async () => {
    await session.evaluate(`command('note list', () => 'old'); command('note list', async () => 'new')`)
    await session.evaluate(`command('note {text}', ({ text }) => text)`)
    expect(await session.evaluate('.note list')).toBe("'new'")
    expect(await session.evaluate('.note ${1+1}')).toBe("'${1+1}'")
  })

  test('a built-in name is refused', async () => {
    await expect(session.evaluate(`command('exit {code}', () => {})`)).rejects.toThrow('.exit is a built-in command')
  })
})
