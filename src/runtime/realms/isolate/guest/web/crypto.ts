// The part of the web's `crypto` that makes random values, which packages use for identifiers.
import { MAX_RANDOM_BYTES } from '../../limits.ts'
import { callHost } from '../host.ts'
import { namedError } from '../named-error.ts'

export const crypto = {
  getRandomValues(view: unknown): ArrayBufferView {
    if (!ArrayBuffer.isView(view) || !/^(Big)?(Int|Uint)/.test(Reflect.get(view, Symbol.toStringTag))) {
      throw namedError('TypeMismatchError', 'The data argument must be an integer-type TypedArray')
    }
    if (view.byteLength > MAX_RANDOM_BYTES) {
      throw namedError('QuotaExceededError', `The requested length exceeds ${MAX_RANDOM_BYTES} bytes`)
    }
    new Uint8Array(view.buffer, view.byteOffset, view.byteLength).set(callHost('randomBytes', view.byteLength))
    return view
  },
  randomUUID: (): string => callHost('randomUuid'),
}
