import { EventEmitter, once } from 'node:events'
import { SourceMap } from 'node:module'
import { expect, onTestFinished, test } from 'vitest'
import { WebSocket } from 'ws'
import { startProgram } from './program.ts'

const PRICE = `interface Order {
  count: number
}

enum Rate { Each = 3 }

function price(order: Order): number {
  const total: number = order.count * Rate.Each
  return Math.round(total)
}

setInterval(() => price({ count: 2 }), 10)
console.log('ticking')
`

/** A client of the inspector protocol that sets breakpoints as an editor does: through each script's source map. */
async function attach(url: string) {
  const socket = new WebSocket(url)
  onTestFinished(() => socket.terminate())
  const messages = new EventEmitter()
  socket.on('message', (text) => {
    const { id, method, params, result, error } = JSON.parse(String(text))
    messages.emit(String(id ?? method), params ?? result ?? error)
  })
  await once(socket, 'open')

  let count = 0
  async function send(method: string, params = {}) {
    socket.send(JSON.stringify({ id: ++count, method, params }))
    return (await once(messages, String(count)))[0]
  }

  const scripts: { scriptId: string; endLine: number; map: SourceMap }[] = []
  messages.on('Debugger.scriptParsed', (script) => {
    if (!script.sourceMapURL?.startsWith('data:')) return
    const payload = JSON.parse(Buffer.from(script.sourceMapURL.split(',')[1], 'base64').toString())
    scripts.push({ ...script, map: new SourceMap(payload) })
  })
  await send('Debugger.enable')

  function originOf({ scriptId, lineNumber, columnNumber }: any) {
    const entry: any = scripts.find((script) => script.scriptId === scriptId)?.map.findEntry(lineNumber, columnNumber)
    return `${entry?.originalSource?.split('/').at(-1)}:${entry?.originalLine + 1}`
  }

  /** Stops once at `place`, such as `a.ts:3`, and gives the value of an expression there. */
  async function valueAt(place: string, expression: string) {
    const paused = once(messages, 'Debugger.paused')
    await send('Debugger.setBreakpointsActive', { active: false })
    const breakpoints = []
    for (const { scriptId } of scripts) {
      const { locations = [] } = await send('Debugger.getPossibleBreakpoints', { start: { scriptId, lineNumber: 0 } })
      const location = locations.find((candidate: object) => originOf(candidate) === place)
      if (location) breakpoints.push(await send('Debugger.setBreakpoint', { location }))
    }
    expect(breakpoints).not.toEqual([])
    await send('Debugger.setBreakpointsActive', { active: true })
    const [{ callFrameId, location }] = (await paused)[0].callFrames
    expect(originOf(location)).toBe(place)
    const { result } = await send('Debugger.evaluateOnCallFrame', { callFrameId, expression })
    for (const { breakpointId } of breakpoints) await send('Debugger.removeBreakpoint', { breakpointId })
    await send('Debugger.resume')
    return result.value
  }
  return { valueAt }
}

async function debug(flags: string[]) {
  const program = startProgram({ 'price.ts': PRICE }, ['run', '--inspect=0', ...flags, 'price.ts'])
  const [, url] = await program.prints(/(ws:\S+)\n[^]*ticking/)
  return { ...program, ...(await attach(url!)) }
}

test('a debugger stops on a TypeScript line', async () => {
  const { valueAt } = await debug([])
  expect(await valueAt('price.ts:9', '[order.count, total].join()')).toBe('2,6')
})

test('and on the line of an edited function', async () => {
  const { valueAt, edit } = await debug(['--watch'])
  expect(await valueAt('price.ts:9', 'total')).toBe(6)
  await edit('price.ts', '  return Math.round(total)', '  const taxed: number = total + 1\n  return Math.round(taxed)')
  expect(await valueAt('price.ts:10', 'taxed')).toBe(7)
})
