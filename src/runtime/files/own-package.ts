import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

/** Loads one of molt's dependencies on first use, from code that cannot wait for an `import()`. */
export const requireDependency = createRequire(import.meta.url)

export function kitPath(): string {
  return join(dirname(requireDependency.resolve('molt-repl/package.json')), 'dist', 'kit.js')
}
