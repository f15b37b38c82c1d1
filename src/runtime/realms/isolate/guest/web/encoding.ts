// The entry of a script that `globals.ts` loads.
import { fromBase64, toBase64 } from '@exodus/bytes/base64.js'
import { TextDecoder, TextEncoder } from '@exodus/bytes/encoding.js'
import { latin1fromString, latin1toString } from '@exodus/bytes/single-byte.js'
import { namedError } from '../named-error.ts'
import { pick, printAs } from './print-as.ts'

export { TextDecoder, TextEncoder }

printAs(TextEncoder.prototype, (encoder, show) => show(pick(encoder, 'encoding')))
printAs(TextDecoder.prototype, (decoder, show) => show(pick(decoder, 'encoding fatal ignoreBOM')))

export function btoa(text: unknown): string {
  return convert(() => toBase64(latin1fromString(String(text))))
}

export function atob(text: unknown): string {
  return convert(() => latin1toString(fromBase64(String(text).replace(/[\t\n\f\r ]/g, ''))))
}

function convert(conversion: () => string): string {
  try {
    return conversion()
  } catch {
    throw namedError('InvalidCharacterError', 'Invalid character')
  }
}
