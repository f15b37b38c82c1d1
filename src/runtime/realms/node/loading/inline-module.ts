import { join } from 'node:path'
import type { Namespace } from '../../../ports.ts'
import { withoutWarnings } from '../patch.ts'
import { Module } from './node-module.ts'

let count = 0

function evaluate(source: string, folder: string): Namespace {
  // Node caches modules by name, so each needs its own. No such file is read.
  const filename = join(folder, `[molt-${count++}].mjs`)
  const module = new Module(filename)
  module._compile(source, filename, 'module')
  return module.exports as Namespace
}

/** Evaluates an ES module as if it were a file in `folder`, synchronously, the way `require` does. */
export function evaluateInlineModule(source: string, folder: string): Namespace {
  // Node 22.12 warns at the first `require` of an ES module.
  if (count === 0 && process.versions.node.startsWith('22.12.')) withoutWarnings(() => evaluate('', folder))
  return evaluate(source, folder)
}
