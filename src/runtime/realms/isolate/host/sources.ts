// The scripts that run in the isolate.
import { readFileSync } from 'node:fs'
import { LAZY_SCRIPTS } from '../protocol.ts'

/** Printing uses the running Node's own code, so that a value looks the same inside and outside on every version. */
const NODE_MODULES = ['internal/per_context/primordials', 'internal/util/inspect', 'internal/cli_table']

export function bundle(name: string): string {
  return readFileSync(new URL(`sandbox/${name}.js`, import.meta.url), 'utf8')
}

export function sourceOf(name: string): string {
  if (LAZY_SCRIPTS.some((script) => script === name)) return bundle(name)
  const { binding } = process as unknown as { binding(name: 'natives'): Record<string, string> }
  const source = NODE_MODULES.includes(name) ? binding('natives')[name] : undefined
  if (source === undefined) throw new Error(`The sandbox has no script named ${name}.`)
  return source
}
