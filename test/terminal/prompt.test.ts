// The whole prompt on an emulated terminal, with a client whose answers each test controls.
import { PassThrough, Writable } from 'node:stream'
import { afterEach, expect, onTestFinished, test, vi } from 'vitest'
import { editorArguments } from '../../src/repl/terminal/external-editor.ts'
import { Prompt } from '../../src/repl/terminal/prompt.ts'
import { ctrl, Emulator, KEY, paste } from './emulator.ts'

afterEach(() => vi.unstubAllEnvs())

const STATUS = { liveFiles: 1, pending: [], stale: [] }
const IDLE = ['>', '', '1 live file']
const never = () => new Promise(() => {})

async function start(answers = {}, [columns, rows] = [40, 12]) {
  vi.stubEnv('MOLT_HISTORY', '')
  const screen = new Emulator(columns, rows)
  const input = Object.assign(new PassThrough(), { setRawMode: () => input })
  const write = (data, _, done) => (screen.write(String(data)), done())
  const output = Object.assign(new Writable({ write }), { columns, rows })
  let emit
  const client = {
    evaluate: vi.fn(async (code) => ({ ok: true, value: `ran ${code.length}` })),
    complete: vi.fn(async () => ({ items: [], start: 0 })),
    preview: async () => undefined,
    interrupt: vi.fn(async () => {}),
    status: async () => STATUS,
    subscribe: (listener) => ((emit = listener), () => {}),
    ...answers,
  }
  const ended = new Prompt(client, input, output, true).run()
  onTestFinished(() => (input.end(), ended))
  await screen.shows('1 live file')
  const resize = (columns: number) => {
    screen.terminal.resize(columns, rows)
    Object.assign(output, { columns }).emit('resize')
  }
  const reads = (expected: string[]) => screen.shows(() => screen.text === expected.join('\n'))
  return { screen, client, ended, emit, resize, reads, type: (keys: string) => input.write(keys) }
}

test('Enter continues unfinished code and runs finished code', async () => {
  const { type, reads, client } = await start()
  type('if (a) {\rb\r}\r')
  await reads(['> if (a) {', '|   b', '| }', 'ran 14', ...IDLE])
  expect(client.evaluate).toHaveBeenCalledExactlyOnceWith('if (a) {\n  b\n}', expect.objectContaining({ width: 40 }))
})

test('a paste waits for Enter, completes nothing, and is never a command', async () => {
  const { type, screen, client } = await start()
  type(paste('.exit\ta\r'))
  await screen.shows('> .exit  a\n|\n')
  expect(client.evaluate).not.toHaveBeenCalled()
  type(KEY.enter)
  await screen.shows('ran 7')
  expect(client.evaluate).toHaveBeenCalledWith('.exit\ta', expect.objectContaining({ asCode: true }))
  expect(client.complete).not.toHaveBeenCalled()
})

test('output and reloads appear above the line being typed', async () => {
  const { type, screen, emit, reads } = await start()
  type(`[1,\r2]${KEY.left}`)
  await screen.shows('2]')
  emit({ event: 'stdout', text: 'tick' })
  emit({ event: 'reload', ok: true, cause: 'prompt', files: [], changes: [], stale: [], leftBehind: [], instances: 0 })
  await screen.shows(/^tick\n↻[^>]*\n> \[1,\n\| {3}2\]\n\n1 live file$/)
  type('3')
  await reads([...screen.rows.slice(0, -3), '|   23]', '', '1 live file'])
})

test('an error that keeps coming is counted, and is shown whole again after an input', async () => {
  const { type, screen, emit, reads } = await start({}, [40, 16])
  const fail = () => emit({ event: 'notice', level: 'error', text: 'Uncaught oops\n    at tick' })
  for (let tick = 0; tick < 99; tick++) fail()
  const shown = ['Uncaught oops', '    at tick', 'Uncaught oops (2 times so far)', 'Uncaught oops (10 times so far)']
  await reads([...shown, ...IDLE])
  type('1\r')
  await screen.shows('ran 1')
  fail()
  await reads([...shown, '> 1', 'ran 1', 'Uncaught oops', '    at tick', ...IDLE])
})

test('keys wait for a completion, so Tab and Enter can be typed ahead', async () => {
  const { type, screen } = await start({ complete: async () => ({ items: ['counter'], start: 0 }) })
  type('cou\t.n\r')
  await screen.shows('> counter.n\nran 9')
})

test('a preview that comes late is not shown for newer text', async () => {
  const asked = []
  const { type, screen, reads } = await start({ preview: () => new Promise((answer) => asked.push(answer)) })
  type('a')
  await vi.waitUntil(() => asked[0], 60_000)
  type('b')
  await screen.shows('> ab')
  asked[0]('old')
  await vi.waitUntil(() => asked[1], 60_000)
  expect(screen.text).not.toContain('old')
  asked[1]('new')
  await reads(['> ab', '= new', '1 live file'])
})

test('long work shows a spinner, and Ctrl-C ends it and the inputs behind it but keeps the line', async () => {
  let finish
  const { type, screen, client, reads } = await start({
    evaluate: vi.fn(() => new Promise((resolve) => (finish = resolve))),
    interrupt: async () => finish({ ok: false, error: { name: 'Error', message: 'interrupted' } }),
  })
  type('slow\rnext\rhalf')
  await screen.shows(/\d\.\ds · 1 input waiting/)
  type(ctrl('c'))
  await reads(['> slow', 'Error: interrupted', '> half', '', '1 live file'])
  expect(client.evaluate).toHaveBeenCalledOnce()
})

test('Ctrl-C clears a line without disturbing the session, and never leaves', async () => {
  const { type, screen, client } = await start()
  type(`abc${ctrl('c')}1\r`)
  await screen.shows('> 1\nran 1')
  expect(client.interrupt).not.toHaveBeenCalled()
  type(ctrl('c').repeat(3))
  await screen.shows('To leave, press Ctrl-D')
  type('22\r')
  await screen.shows('ran 2')
})

test('a session that stops answering is pointed out, and the keyboard still works', async () => {
  const { type, screen, client } = await start({ complete: never, preview: never })
  type('a\tb')
  await screen.shows('> ab\n  Code is running; Ctrl-C interrupts')
  type(`${ctrl('c')}c`)
  await screen.shows('> abc')
  expect(client.interrupt).toHaveBeenCalledOnce()
})

test('a session that gets stuck while nothing is typed is pointed out too', async () => {
  const { screen, client } = await start()
  client.status = never
  await screen.shows('>\n  Code is running; Ctrl-C interrupts')
})

test('a fresh process has no last reload', async () => {
  const { screen, emit } = await start()
  emit({
    event: 'reload',
    ok: true,
    cause: 'save',
    files: ['a.ts'],
    changes: [],
    stale: [],
    leftBehind: [],
    instances: 0,
  })
  await screen.shows('1 live file · reloaded')
  emit({ event: 'ready' })
  await screen.shows(/1 live file$/)
})

test('the marker is green, yellow while something is stale, and red while code differs from disk', async () => {
  const { screen, client, emit } = await start()
  const colors = [screen.cell(0, 0).getFgColor()]
  for (const [more, text] of [
    [{ stale: [{ name: 'pool' }] }, '1 stale'],
    [{ pending: ['a.ts'] }, 'differs from disk'],
  ]) {
    client.status = async () => ({ ...STATUS, ...more })
    emit({ event: 'ready' })
    await screen.shows(text)
    colors.push(screen.cell(0, 0).getFgColor())
  }
  expect(colors).toEqual([2, 3, 1])
})

test('a resize lays the input out again and leaves no copy of it', async () => {
  const { type, screen, resize, reads } = await start()
  type(`1\r[${'a'.repeat(30)},\rb`)
  await screen.shows(/ran 1[^]*\| {3}b/)
  resize(20)
  await reads(['> 1', 'ran 1', `> [${'a'.repeat(17)}`, `  ${'a'.repeat(13)},`, '|   b', '', '1 live file'])
  resize(40)
  await reads(['> 1', 'ran 1', `> [${'a'.repeat(30)},`, '|   b', '', '1 live file'])
})

test('an input taller than the screen leaves the scrollback alone, and is echoed whole', async () => {
  const { type, screen, reads } = await start()
  const lines = Array.from({ length: 50 }, (_, line) => `${line % 10}`)
  type(`1\r${paste(lines.join('\n'))}`)
  await screen.shows('line 50 of 50')
  type(KEY.enter)
  await reads(['> 1', 'ran 1', ...lines.map((line, at) => `${at ? '|' : '>'} ${line}`), 'ran 99', ...IDLE])
})

test('Ctrl-D waits for the inputs before it, and takes the prompt off the screen', async () => {
  const { type, screen, ended } = await start()
  type(`1\r22\r${ctrl('d')}`)
  await ended
  await screen.settled()
  expect(screen.rows).toEqual(['> 1', 'ran 1', '> 22', 'ran 2'])
  expect(screen.terminal.modes.bracketedPasteMode).toBe(false)
})

test('an editor that is missing is named, and the line is kept', async () => {
  const { type, screen } = await start({}, [100, 12])
  vi.stubEnv('VISUAL', 'no-such-editor 2>/dev/null')
  type(`kept${ctrl('x')}${ctrl('e')}`)
  await screen.shows(/"no-such-editor.*" was not found. Set EDITOR.*\n> kept/)
})

test.each([
  ['vim', '+3 a.ts'],
  ['code --wait', '--goto a.ts:3:5'],
  ['"/Applications/Sublime Text.app/bin/subl" -w', 'a.ts:3:5'],
])('%s is told the place as %s', (editor, expected) => {
  expect(editorArguments(editor, { file: 'a.ts', line: 3, column: 5 }).join(' ')).toBe(expected)
})
