import { createRequire } from 'node:module'
import type * as Esbuild from 'esbuild'

/** JSX drops the white space around line breaks, and joins the remaining lines with one space. */
export function jsxText(raw: string): string {
  const lines = raw.replaceAll('\r', '').split('\n')
  return lines
    .map((line, index) => (index > 0 ? line.trimStart() : line))
    .map((line, index) => (index < lines.length - 1 ? line.trimEnd() : line))
    .filter(Boolean)
    .join(' ')
}

/** JSX text as a string literal. esbuild knows the entities, and is loaded only for a text that may have one. */
export function jsxString(text: string): string {
  if (!text.includes('&')) return JSON.stringify(text)
  const esbuild = createRequire(import.meta.url)('esbuild') as typeof Esbuild
  const element = `<a b="${text.replaceAll('"', '&quot;')}"/>`
  const { code } = esbuild.transformSync(element, { loader: 'jsx', jsxFactory: 'h', jsxSideEffects: true })
  return code.slice(code.indexOf('b:') + 2, code.lastIndexOf('}')).trim()
}
