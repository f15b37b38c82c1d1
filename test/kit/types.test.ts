import { join } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'

const root = join(import.meta.dirname, '../..')

// Each `@ts-expect-error` in kit.types.ts is itself an error if the compiler lets its line through.
test('the kit infers the types that kit.types.ts states, and the examples compile', () => {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile)
  const include = [
    'test/kit/kit.types.ts',
    'modules/notifications*',
    'modules/notifications',
    'modules/desk.ts',
    'modules/patterns.ts',
  ]
  const { fileNames, options } = ts.parseJsonConfigFileContent({ ...config, include }, ts.sys, root)
  const program = ts.createProgram(fileNames, {
    ...options,
    paths: { 'molt-repl/kit': [join(root, 'src/kit/index.ts')] },
  })
  expect(fileNames).toContain(join(root, 'test/kit/kit.types.ts'))
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost(options))).toBe('')
})
