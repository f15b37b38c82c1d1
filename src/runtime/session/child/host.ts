// Joins the disk, the compiler and a realm, and serves the session that started this process.
import { createFiles } from '../../files/index.ts'
import { createWorkspace } from '../../workspace/index.ts'
import { toError } from '../call-error.ts'
import type { Engine, EngineOptions } from '../engine.ts'
import { uncaughtText } from '../error-lines.ts'
import { type ChildOptions, INTERRUPTED, type ToChild } from '../messages.ts'
import type { Reply } from '../operations.ts'
import { signalGroup } from '../process-group.ts'
import { throttleProgress } from '../progress.ts'
import { Watchdog } from './interrupts.ts'
import { emit, receive, send } from './link.ts'
import { createNodeEngine } from './node-engine.ts'
import { OpenCalls } from './open-calls.ts'
import { createTurns } from './turns.ts'

const BACKGROUND_INTERRUPTED =
  'Code that was running in the background was interrupted. If an interval called it, that interval has stopped.'

// Taken before the engine guards it.
const exit = process.exit.bind(process)

export async function serve(options: ChildOptions): Promise<void> {
  const { cwd, live, watch, poll, program, sandbox } = options
  const functionCalls = new Map<number, (reply: Reply) => void>()
  let lastFunctionCall = 0

  const inTurn = createTurns()
  const watchdog = sandbox ? undefined : new Watchdog()
  const files = createFiles({
    cwd,
    watch,
    poll,
    onChange: (paths) =>
      inTurn(() => {
        if (!sandbox) send({ kind: 'reloading', paths })
        void calls.start({ op: 'reload', args: [paths] })
      }),
    onNotice: (text) => emit({ event: 'notice', level: 'warning', text }),
  })
  if (sandbox) process.on('exit', endAtOnce)
  const isolate = sandbox && (await import('../../realms/isolate/index.ts'))
  const workspace = createWorkspace(isolate?.confineFiles(files, cwd) ?? files, {
    cwd,
    sandboxed: sandbox !== undefined,
  })
  const engine = await createEngine({
    cwd,
    live,
    workspace: watchdog?.shield(workspace) ?? workspace,
    onReload: (report) => emit({ event: 'reload', ...report }),
    onProgress: throttleProgress((loaded) => emit({ event: 'progress', loaded })),
    onUncaught(error) {
      emit({ event: 'notice', level: 'error', text: uncaughtText(error) })
      if (!live) void leave(1)
    },
  })
  const calls = new OpenCalls(engine, files, inTurn)
  const inbox = receive((message) => inTurn(() => onMessage(message)), onHangUp)
  emit({ event: 'ready' })
  watchdog?.start(program === undefined)

  async function createEngine(engineOptions: EngineOptions): Promise<Engine> {
    if (!isolate) return createNodeEngine(engineOptions, files.cache, program !== undefined)
    return isolate.createIsolateEngine({
      ...engineOptions,
      ...sandbox,
      colors: options.colors,
      callFunction,
      onLost: giveUp,
    })
  }

  function callFunction(name: string, args: unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const id = ++lastFunctionCall
      send({ kind: 'callFunction', id, name, args })
      functionCalls.set(id, (reply) => {
        functionCalls.delete(id)
        if (reply.ok) resolve(reply.value)
        else reject(toError(reply.error))
      })
    })
  }

  async function interrupt(): Promise<void> {
    const terminated = watchdog?.acknowledge() ?? false
    if (terminated && !calls.areWaiting) {
      emit({ event: 'notice', level: 'warning', text: BACKGROUND_INTERRUPTED })
    }
    if (terminated || calls.areWaiting || sandbox) await engine.interrupt(INTERRUPTED)
    if (terminated) calls.recover()
    send({ kind: 'interrupted' })
  }

  function onMessage(message: ToChild): void {
    if (message.kind === 'call') void calls.start(message.call, message.id)
    else if (message.kind === 'interrupt') void interrupt()
    else if (message.kind === 'release') inbox.release()
    else functionCalls.get(message.id)?.(message.reply)
  }

  function onHangUp(): void {
    // Added last, so that the program's own listeners run first.
    process.on('exit', () => signalGroup(process.pid, 'SIGKILL'))
    void leave(0)
  }

  async function leave(code: number): Promise<void> {
    await engine.close()
    exit(code)
  }
}

/** isolated-vm's threads can hang or crash Node's own way out. */
function endAtOnce(code: number): void {
  send({ kind: 'exit', code })
  signalGroup(process.pid, 'SIGKILL')
}

export function giveUp(reason: string): void {
  send({ kind: 'lost', reason })
  signalGroup(process.pid, 'SIGKILL')
}
