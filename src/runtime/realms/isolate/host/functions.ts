import { DefaultDeserializer, deserialize, serialize } from 'node:v8'
import type { SandboxEngineOptions } from '../../../session/engine.ts'
import { MAX_PENDING_ARGUMENT_BYTES, MAX_PENDING_FUNCTION_CALLS } from '../limits.ts'
import type { Outcome } from '../protocol.ts'
import { outcomeOf } from './gate.ts'

/** Calls the functions that `createSession` handed in. It throws, at once, if the call is not allowed. */
export function createFunctionCaller(
  options: Pick<SandboxEngineOptions, 'functions' | 'callFunction'>,
): (name: string, args: unknown[]) => Promise<Outcome> {
  let calls = 0
  let bytes = 0

  return (name, args) => {
    if (!options.functions.includes(name)) throw new ReferenceError(`The host has no function named ${name}.`)
    if (calls >= MAX_PENDING_FUNCTION_CALLS) {
      throw new RangeError(`The sandbox allows ${MAX_PENDING_FUNCTION_CALLS} unanswered calls to the host at a time.`)
    }
    // This also refuses shared memory, which isolated-vm would not have copied.
    const copy = serialize(args)
    if (bytes + copy.length > MAX_PENDING_ARGUMENT_BYTES) {
      const megabytes = MAX_PENDING_ARGUMENT_BYTES / 2 ** 20
      throw new RangeError(`The sandbox allows ${megabytes} MB of arguments in unanswered calls to the host.`)
    }
    const size = copy.length
    calls++
    bytes += size
    return outcomeOf(options.callFunction(name, deserialize(copy)).then(exactCopy)).finally(() => {
      calls--
      bytes -= size
    })
  }
}

/** Node's typed arrays are often views of a shared pool, and isolated-vm would copy the whole pool in with them. */
function exactCopy(value: unknown): unknown {
  const reader = new ExactDeserializer(serialize(value))
  reader.readHeader()
  return reader.readValue()
}

const { _readHostObject: readView } = DefaultDeserializer.prototype as unknown as { _readHostObject(): ArrayBufferView }

class ExactDeserializer extends DefaultDeserializer {
  /** Node's documented hook for reading typed arrays. */
  _readHostObject(): object {
    const view = readView.call(this)
    const View = (Buffer.isBuffer(view) ? Uint8Array : view.constructor) as new (buffer: ArrayBufferLike) => object
    return new View(view.buffer.slice(view.byteOffset, view.byteOffset + view.byteLength))
  }
}
