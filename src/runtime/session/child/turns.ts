import { MessageChannel } from 'node:worker_threads'

/**
 * Returns a function that runs tasks in order, each on an empty stack and after the microtasks of the one before.
 *
 * An interrupt unwinds the stack without running `finally` blocks, and drops the queued microtasks. That would wedge a
 * stream, the watcher or Node's queue of immediates. A port keeps its queue outside JavaScript, where fake timers do not
 * reach either, so user code is only ever called from one.
 */
export function createTurns(): (task: () => void) => void {
  const { port1: sender, port2: receiver } = new MessageChannel()
  const tasks: (() => void)[] = []
  receiver.on('message', () => {
    if (tasks.length === 1) receiver.unref()
    tasks.shift()!()
  })
  receiver.unref()
  return (task) => {
    tasks.push(task)
    receiver.ref()
    sender.postMessage(null)
  }
}
