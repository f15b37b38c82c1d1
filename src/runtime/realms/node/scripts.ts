import { isAbsolute } from 'node:path'
import type { Cache } from '../../ports.ts'
import { withoutWarnings } from './patch.ts'

const vm = process.getBuiltinModule('node:vm')
const nodeLoader = vm.constants.USE_MAIN_CONTEXT_DEFAULT_LOADER

/** V8 refuses bytecode from another version, so each has entries of its own. */
const ENGINE = `${process.version} ${process.arch}`

let loaderAnnounced = false

/** Node warns at the first `import()` of a script. Spending that warning here keeps it off the program's output. */
function spendLoaderWarning(): void {
  loaderAnnounced = true
  const options = { filename: import.meta.url, importModuleDynamically: nodeLoader }
  withoutWarnings(() => vm.runInThisContext('void import("node:vm")', options))
}

/**
 * Runs a script in the global scope. An `import()` that the compiler could not see, as in `new Function(…)`, goes to
 * Node's loader. That is asked for with a constant, since a callback would keep the script from being collected.
 */
export function runScript(code: string, url: string, bytecode?: { cache: Cache; key: string }): unknown {
  if (!loaderAnnounced && code.includes('import(')) spendLoaderWarning()
  const importModuleDynamically = isAbsolute(url) || URL.canParse(url) ? nodeLoader : undefined
  const key = `${bytecode?.key} ${ENGINE}`
  const cachedData = bytecode?.cache.getBytes(key)
  const script = new vm.Script(code, { filename: url, importModuleDynamically, cachedData })
  // Made later, so that it includes the functions that the start has called.
  if (!cachedData || script.cachedDataRejected) bytecode?.cache.setBytes(key, () => script.createCachedData())
  return script.runInThisContext({ displayErrors: false })
}
