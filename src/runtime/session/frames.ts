// A frame is a length and a structured clone. Unlike JSON, no `toJSON` or patched global of the user's can alter it.
import { deserialize, serialize } from 'node:v8'

const HEADER_BYTES = 4
/** Output can be a flood, so it skips the clone: its body is an index into this list, which no clone starts with, and text. */
const STREAMS = ['stdout', 'stderr'] as const

export function encodeOutput(stream: (typeof STREAMS)[number], text: string): Buffer {
  const frame = Buffer.allocUnsafe(HEADER_BYTES + 1 + Buffer.byteLength(text))
  frame.writeUInt32BE(frame.length - HEADER_BYTES)
  frame[HEADER_BYTES] = STREAMS.indexOf(stream)
  frame.write(text, HEADER_BYTES + 1)
  return frame
}

export function encodeFrame(message: unknown): Buffer {
  const body = serialize(message)
  const frame = Buffer.allocUnsafe(HEADER_BYTES + body.length)
  frame.writeUInt32BE(body.length)
  body.copy(frame, HEADER_BYTES)
  return frame
}

/** Returns a function that takes a stream's chunks and gives the messages that each one completes. */
export function createFrameDecoder<Message>(): (chunk: Buffer) => Message[] {
  let chunks: Buffer[] = []
  let buffered = 0
  let needed = HEADER_BYTES
  return (chunk) => {
    chunks.push(chunk)
    buffered += chunk.length
    if (buffered < needed) return []
    const messages: Message[] = []
    let rest = Buffer.concat(chunks)
    for (;;) {
      needed = HEADER_BYTES + (rest.length < HEADER_BYTES ? 0 : rest.readUInt32BE())
      if (rest.length < needed) break
      messages.push(decodeBody(rest.subarray(HEADER_BYTES, needed)) as Message)
      rest = rest.subarray(needed)
    }
    chunks = [rest]
    buffered = rest.length
    return messages
  }
}

function decodeBody(body: Buffer): unknown {
  const event = STREAMS[body[0]!]
  return event ? { kind: 'event', event: { event, text: body.toString('utf8', 1) } } : deserialize(body)
}
