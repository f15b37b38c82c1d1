// Whole stories: the built command, a real session and a real pseudo-terminal.
import { once } from 'node:events'
import { statSync } from 'node:fs'
import { createServer } from 'node:net'
import { describe, expect, onTestFinished, test } from 'vitest'
import { ctrl, KEY, paste } from './emulator.ts'
import { MOLT, openTerminal } from './pty.ts'
import { createProject } from '../support/project.ts'

const COUNTER = {
  'counter.ts': 'export class Counter {\n  count = 0\n  next() {\n    return (this.count += 1)\n  }\n}\n',
}

describe.skipIf(process.platform === 'win32')('in a pseudo-terminal', () => {
  test('an edit reaches an object while a line is being typed, and a broken edit shows until it is mended', async () => {
    const project = createProject(COUNTER)
    const { screen, enter, type } = openTerminal(project, [...MOLT, 'counter.ts'], { env: { CI: 'true' } })
    await screen.shows('1 live file')
    await enter('const counter = new Counter()', 'undefined')
    await enter('counter.next()', '1')
    type(`counter.${KEY.tab}`)
    await screen.shows('> counter.\n  count  next')
    type(`c${KEY.tab} + 1`)
    await screen.shows('> counter.count + 1\n= 2')

    project.write({ 'counter.ts': project.edited('counter.ts', '+= 1', '+= +') })
    await screen.shows(/the old code still runs[^]*\n> counter.count \+ 1\n= 2\n✗ counter.ts differs from disk/)
    project.write({ 'counter.ts': project.edited('counter.ts', '+= +', '+= 10') })
    await screen.shows(/rebound Counter.next.*\n> counter.count \+ 1\n= 2\n1 live file · reloaded counter.ts at/)
    type(ctrl('u'))
    await enter('counter.next()', '11')
  })

  test('.edit hands the terminal to the editor at the definition, and the save applies', async () => {
    const editor = 'printf "at $1, step? "; read step; sed "s/+= 1/+= $step/" "$2" > next && mv next "$2"\n'
    const project = createProject({ ...COUNTER, 'editor.sh': editor })
    const { screen, enter, type } = openTerminal(project, [...MOLT, 'counter.ts'], { env: { EDITOR: 'sh editor.sh' } })
    await screen.shows('1 live file')
    type('.edit Counter.next\r')
    await screen.shows('at +3, step?')
    type('5\r')
    await screen.shows('rebound Counter.next')
    await enter('new Counter().next()', '5')
  })

  test('.edit of a typed method or declarator runs its whole declaration again, and nothing beside it', async () => {
    const project = createProject({ 'editor.sh': 'sed s/111/222/ "$2" > next && cat next > "$2"\n' })
    const { screen, enter, type } = openTerminal(project, MOLT, { env: { EDITOR: 'sh editor.sh' } })
    await enter('class K { m() { return 111 } }; const k = new K(), f = () => 111; k.mark = 7', '7')
    await enter('.source K.m', '// typed at the prompt\nm() { return 111 }')
    type('.edit K.m\r')
    await screen.shows('> class K { m() { return 222 } }')
    type('.edit f\r')
    await screen.shows('> const f = () => 222')
    await enter('[k.m(), f(), k.mark]', '[ 222, 222, 7 ]')
  })

  test('early keys, a paste and wide characters at 40 columns all come back from history', async () => {
    const project = createProject()
    const options = { columns: 40, env: { NO_COLOR: '1' } }
    const first = openTerminal(project, MOLT, options)
    first.type('function twice(n: number) {\rreturn n * 2\r}\r')
    await first.screen.shows('> function twice(n: number) {\n|   return n * 2\n| }\nundefined')
    first.type(`${paste('[1, 2]\n\t.map(twice)')}\r`)
    await first.screen.shows('|   .map(twice)\n[ 2, 4 ]')
    first.type(`'${'日本'.repeat(10)}'.length`)
    await first.screen.shows(`> '${'日本'.repeat(9)}\n  日本'.length\n= 20`)
    first.resize(60)
    await first.screen.shows(`[ 2, 4 ]\n> '${'日本'.repeat(10)}'.length\n= 20`)
    expect(first.screen.cursor.column).toBe(51)
    expect(first.screen.cell(first.screen.cursor.row, 2).isFgDefault()).toBe(true)
    first.type(ctrl('c') + ctrl('d'))
    expect((await first.ended).exitCode).toBe(0)
    expect(statSync(project.path('.molt_history')).mode & 0o777).toBe(0o600)

    const second = openTerminal(project, MOLT, options)
    await second.screen.shows('0 live files')
    second.type(`${ctrl('r')}return`)
    await second.screen.shows('> function twice(n: number) {\n|   return n * 2\n| }\nsearch: return')
  })

  test('a loop, a flood and a crash all leave a prompt that works', async () => {
    const { screen, enter, type } = openTerminal(createProject(), MOLT)
    await screen.shows('0 live files')
    await enter('let kept = 7', 'undefined')
    await enter(`console.log('looping'); while (true);`, 'looping')
    await screen.shows(/\ds · Ctrl-C interrupts/)
    type(ctrl('c'))
    await screen.shows('interrupted')

    type(`for (;;) console.log('flood')\r`)
    await screen.shows('flood\nflood')
    type('kept * 6')
    await screen.shows(/flood\n(.*\n)?> kept \* 6/)
    type(ctrl('c'))
    await screen.shows(/interrupted\.\n> kept \* 6\n= 42/)

    type(`${ctrl('u')}process.kill(process.pid, 'SIGKILL')\r`)
    await screen.shows('The state is gone')
    type('.replay\r')
    await screen.shows('Replayed')
    await enter('kept', '7')
  })

  test.each(['Ctrl-D', 'SIGTERM'])('after %s the terminal is as it was, and the session has gone', async (way) => {
    const project = createProject()
    // The session holds a connection, which closes only when its process ends.
    const witness = createServer().listen(project.path('witness'))
    onTestFinished(() => void witness.close())
    const sessionEnded = once(witness, 'connection').then(([socket]) => once(socket.resume(), 'close'))
    const { screen, type, ended } = openTerminal(project, ['sh', '-c', 'stty -g; "$@"; stty -g', 'sh', ...MOLT], {
      columns: 200,
    })
    await screen.shows('0 live files')
    expect(screen.terminal.modes.bracketedPasteMode).toBe(true)
    type(`void require('node:net').connect('witness', () => console.log('parent', process.ppid))\r`)
    await screen.shows(/parent \d+\n/)
    if (way === 'Ctrl-D') type(ctrl('d'))
    else process.kill(Number(/parent (\d+)/.exec(screen.text)![1]), way)
    await ended

    expect(screen.rows.at(-1)).toBe(screen.rows[0])
    expect(screen.text).not.toContain('live files')
    expect(screen.terminal.modes.bracketedPasteMode).toBe(false)
    await sessionEnded
  })

  test('prompts attach to a running program, and leave it running', async () => {
    const project = createProject({ 'main.ts': `let hits = 0\nconst hit = () => ++hits\nconsole.log('up', hit())\n` })
    const program = openTerminal(project, [...MOLT, 'run', '--watch', '--listen=app', 'main.ts'])
    await program.screen.shows('up 1')
    const [first, second] = [1, 2].map(() => openTerminal(project, [...MOLT, 'attach', 'app']))
    await Promise.all([first, second].map(({ screen }) => screen.shows('1 live file')))
    first.type('.in main.ts\r')
    await first.enter('hit()', '2')
    await second.screen.shows('in main.ts')
    first.type(ctrl('d'))
    expect((await first.ended).exitCode).toBe(0)

    await second.enter('hit()', '3')
    second.type('.shutdown\r')
    await Promise.all([program.ended, second.ended])
  })
})
