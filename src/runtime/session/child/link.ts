// The child's end of its pipes to the session.
import { writeSync } from 'node:fs'
import { Socket } from 'node:net'
import { createFrameDecoder, encodeFrame, encodeOutput } from '../frames.ts'
import { type FromChild, REPORT_FD, REQUEST_FD, type RuntimeEvent, type ToChild } from '../messages.ts'

// Taken now, since user code may mock `fs`.
const write = writeSync

export function send(message: FromChild): void {
  writeFrame(encodeFrame(message))
}

export function sendOutput(stream: 'stdout' | 'stderr', text: string): void {
  writeFrame(encodeOutput(stream, text))
}

function writeFrame(frame: Buffer): void {
  try {
    for (let written = 0; written < frame.length;) written += write(REPORT_FD, frame, written)
  } catch {
    // The session is gone, and the end of the request pipe is about to end this process.
  }
}

export function emit(event: RuntimeEvent): void {
  send({ kind: 'event', event })
}

export interface Inbox {
  /** Waiting for messages no longer keeps the process alive. */
  release(): void
}

export function receive(onMessage: (message: ToChild) => void, onEnd: () => void): Inbox {
  const decode = createFrameDecoder<ToChild>()
  const socket = new Socket({ fd: REQUEST_FD, readable: true, writable: false })
  socket.on('data', (chunk: Buffer) => decode(chunk).forEach((message) => onMessage(message)))
  socket.on('error', onEnd).on('end', onEnd)
  return { release: () => void socket.unref() }
}
