// A frame is a length and a structured clone. Unlike JSON, no `toJSON` or patched global of the user's can alter it.
import { deserialize, serialize } from 'node:v8'

const HEADER_BYTES = 4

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
      messages.push(deserialize(rest.subarray(HEADER_BYTES, needed)) as Message)
      rest = rest.subarray(needed)
    }
    chunks = [rest]
    buffered = rest.length
    return messages
  }
}
