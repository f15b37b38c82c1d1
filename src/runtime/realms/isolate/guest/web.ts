// The entry of the script that `web-globals.ts` loads. It makes these classes print as Node's do.
import { TextDecoder, TextEncoder } from '@exodus/bytes/encoding-lite.js'
import { URL, URLSearchParams } from 'whatwg-url'

export { TextDecoder, TextEncoder, URL, URLSearchParams }

type Inspect = (value: unknown, options: object) => string

const URL_PARTS = 'href origin protocol username password host hostname port pathname search searchParams hash'

function printAs<T extends object>(prototype: T, print: (value: T, show: (part: unknown) => string) => string): void {
  function custom(this: T, depth: number, options: object, inspect: Inspect): unknown {
    if (this === prototype || depth < 0) return this
    return print(this, (part) => inspect(part, options))
  }
  Object.defineProperty(prototype, Symbol.for('nodejs.util.inspect.custom'), { value: custom, configurable: true })
}

function pick(object: object, names: string): object {
  return Object.fromEntries(names.split(' ').map((name) => [name, Reflect.get(object, name)]))
}

printAs(URL.prototype, (url, show) => `${url.constructor.name} ${show(pick(url, URL_PARTS))}`)
printAs(URLSearchParams.prototype, (params, show) => {
  const pairs = [...params].map(([name, value]) => `${show(name)} => ${show(value)}`)
  return `${params.constructor.name} ${pairs.length > 0 ? `{ ${pairs.join(', ')} }` : '{}'}`
})
printAs(TextEncoder.prototype, (encoder, show) => show(pick(encoder, 'encoding')))
printAs(TextDecoder.prototype, (decoder, show) => show(pick(decoder, 'encoding fatal ignoreBOM')))
