import { createRequire } from 'node:module'
import type * as Oxc from 'oxc-parser'

let loaded: typeof Oxc | undefined

/** The parser loads on first use, which a start from a warm cache never reaches. */
export function oxc(): typeof Oxc {
  return (loaded ??= createRequire(import.meta.url)('oxc-parser') as typeof Oxc)
}
