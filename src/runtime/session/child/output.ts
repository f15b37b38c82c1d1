import { StringDecoder } from 'node:string_decoder'
import { sendOutput } from './link.ts'

type Callback = (error?: Error | null) => void

/**
 * Sends what is written to `process.stdout` and `process.stderr` down the same pipe as replies, so that all three keep
 * their order. It bypasses the streams' own state, which an interrupt in the middle of a write would leave stuck.
 */
export function forwardOutput(alsoToStreams: boolean): void {
  for (const event of ['stdout', 'stderr'] as const) {
    const decoder = new StringDecoder()
    const acknowledge = createAcknowledger()
    const writeToStream = process[event].write.bind(process[event])
    // The terminal may close while the session goes on.
    if (alsoToStreams) process[event].on('error', () => {})
    process[event].write = function write(
      chunk: string | Uint8Array,
      encoding?: BufferEncoding | Callback,
      callback?: Callback,
    ): boolean {
      const data = typeof chunk === 'string' && typeof encoding === 'string' ? Buffer.from(chunk, encoding) : chunk
      const text = decoder.write(data)
      if (text) sendOutput(event, text)
      if (alsoToStreams) writeToStream(data)
      const done = typeof encoding === 'function' ? encoding : callback
      if (done) acknowledge(done)
      return true
    }
  }
}

/** The streams cannot pose as terminals for this, since libraries would then move a cursor that is the prompt's. */
export function colorConsole(): void {
  const mode = Object.getOwnPropertySymbols(console).find(({ description }) => description === 'kColorMode')
  if (mode) Reflect.set(console, mode, true)
}

/** `console.log` passes the same callback each time. Counting repeats keeps an endless flood from filling the heap. */
function createAcknowledger(): (callback: Callback) => void {
  let last: { callback: Callback; count: number } | undefined
  return (callback) => {
    if (last?.callback === callback) return void last.count++
    const batch = { callback, count: 1 }
    process.nextTick(() => {
      if (last === batch) last = undefined
      while (batch.count-- > 0) callback(null)
    })
    last = batch
  }
}
