// Before Node 22.15, loader hooks run only on a thread of their own, which asks this one about each file.
import type { MessagePort } from 'node:worker_threads'
import { modules } from './node-module.ts'

/** Source text, since it runs on the other thread. Packages pass without a question. */
const HOOKS = `
let port, count = 0
const waiting = new Map()
export function initialize(data) {
  port = data.port
  port.on('message', ({ id, source }) => waiting.get(id)(source))
}
export async function load(url, context, next) {
  if (!url.startsWith('file:') || url.includes('/node_modules/')) return next(url, context)
  const id = count++
  const source = await new Promise((resolve) => {
    waiting.set(id, resolve)
    port.postMessage({ id, url })
  })
  waiting.delete(id)
  return source === undefined ? next(url, context) : { format: 'module', source, shortCircuit: true }
}`

/** `sourceFor` gives the module to load in place of a URL, or nothing to leave it to Node. It must not reject. */
export function hookFromThread(sourceFor: (url: string) => Promise<string | undefined>): void {
  const { port1, port2 } = new (process.getBuiltinModule('node:worker_threads').MessageChannel)()
  port1.on('message', async ({ id, url }: { id: number; url: string }) => {
    port1.postMessage({ id, source: await sourceFor(url) })
  })
  port1.unref()
  modules.register<{ port: MessagePort }>(`data:text/javascript,${encodeURIComponent(HOOKS)}`, {
    data: { port: port2 },
    transferList: [port2],
  })
}
