import { type Readable, Transform } from 'node:stream'

/** A stream's text, as UTF-8 or, after its byte-order mark, UTF-16. Other bytes fail the stream, and are never guessed at. */
export function decodedInput(input: Readable): Readable {
  let decoder: InstanceType<typeof TextDecoder> | undefined
  const decoding = new Transform({
    transform(chunk: Buffer, _, done) {
      // No UTF-8 text starts with either of these bytes.
      const encoding = chunk[0] === 0xff ? 'utf-16le' : chunk[0] === 0xfe ? 'utf-16be' : 'utf-8'
      decoder ??= new TextDecoder(encoding, { fatal: true })
      let text: string
      try {
        text = decoder.decode(chunk, { stream: true })
      } catch {
        const name = decoder.encoding.toUpperCase()
        return done(new Error(`Standard input is not valid ${name}. Convert it from its legacy encoding to UTF-8.`))
      }
      done(null, text)
    },
  })
  return input.on('error', (error) => decoding.destroy(error)).pipe(decoding)
}
