import { createRequire } from 'node:module'
import { pathToFileURL } from 'node:url'
import type * as Codec from '@jridgewell/sourcemap-codec'
import { HIDDEN, Lines, originOf } from '../origins.ts'
import type { SourceText } from '../ports.ts'
import type { ChunkCode } from '../shapes.ts'

const WORD_START = /\b\w/g

/** An inline source map for a debugger, with a mapping at each piece of code and at each word that was copied. */
export function sourceMapUrl({ path, text }: SourceText, chunk: Pick<ChunkCode, 'code' | 'origins'>): string {
  const { encode } = createRequire(import.meta.url)('@jridgewell/sourcemap-codec') as typeof Codec
  const [source, generated] = [new Lines(text), new Lines(chunk.code)]
  const origins = JSON.parse(chunk.origins) as number[]
  const mappings: Codec.SourceMapSegment[][] = generated.starts.map(() => [])

  function add(offset: number, origin: number): void {
    const [from, to] = [generated.positionOf(offset), source.positionOf(origin)]
    mappings[from.line - 1]!.push([from.column - 1, 0, to.line - 1, to.column - 1])
  }

  for (let index = 0, start = 0; index < origins.length; start += origins[index]!, index += 2) {
    const [length, origin] = [origins[index]!, origins[index + 1]!]
    if (origin === HIDDEN || length === 0) continue
    const piece = chunk.code.slice(start, start + length)
    if (piece[0]!.trim()) add(start, originOf([length, origin], 0)!)
    if (origin < 0) continue
    for (const { index: at } of piece.matchAll(WORD_START)) if (at > 0) add(start + at, origin + at)
  }
  const map = { version: 3, sources: [pathToFileURL(path).href], sourcesContent: [text], mappings: encode(mappings) }
  return `data:application/json;base64,${Buffer.from(JSON.stringify({ ...map, names: [] })).toString('base64')}`
}
