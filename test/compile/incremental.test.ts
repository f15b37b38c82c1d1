import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { analyse } from '../../src/runtime/compile/analysis.ts'
import { outlineEdit } from '../../src/runtime/compile/incremental.ts'
import { outlineOf } from '../../src/runtime/compile/outline.ts'
import { Fault } from '../../src/runtime/fault.ts'

const settings = {
  experimentalDecorators: false,
  useDefineForClassFields: true,
  keepUnusedImports: false,
  jsx: { runtime: 'automatic', importSource: 'react' },
} as const
const FILES = ['rxjs-new/src/internal/Subscriber.ts', 'three-new/src/math/MathUtils.js']
const INSERTS = [
  'void 0;',
  'noop();',
  'noop = 1;',
  'clamp = 1;',
  '}',
  '} function extra() {',
  '/*',
  '`',
  '() => 1;',
  '',
]

function attempt<T>(compile: () => T) {
  try {
    return compile()
  } catch (error) {
    if (error instanceof Fault) return undefined
    throw error
  }
}

test.each(FILES)('outlining only the edited unit of %s gives what outlining all of it does', (file) => {
  const before = readFileSync(new URL(`../../node_modules/${file}`, import.meta.url), 'utf8')
  const source = (text: string) => ({ path: `/${file}`, text, settings, format: 'module' as const })
  const old = outlineOf(analyse(source(before)))
  const lines = before.split('\n')
  let quick = 0
  const edit = fc.tuple(fc.nat(lines.length - 1), fc.nat(1), fc.constantFrom(...INSERTS))
  const property = fc.property(edit, ([line, deleted, inserted]) => {
    const after = source(lines.toSpliced(line, deleted, inserted).join('\n'))
    const partial = attempt(() => outlineEdit(after, before, old))
    if (!partial) return
    quick++
    expect(partial.outline).toEqual(attempt(() => outlineOf(analyse(after))))
  })
  fc.assert(property, { seed: 8, numRuns: 300 })
  expect(quick).toBeGreaterThan(20)
})
