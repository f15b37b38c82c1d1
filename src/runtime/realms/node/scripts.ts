import { isAbsolute } from 'node:path'
import { withoutWarnings } from './patch.ts'

const vm = process.getBuiltinModule('node:vm')
const nodeLoader = vm.constants.USE_MAIN_CONTEXT_DEFAULT_LOADER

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
export function runScript(code: string, url: string): unknown {
  if (!loaderAnnounced && code.includes('import(')) spendLoaderWarning()
  const importModuleDynamically = isAbsolute(url) || URL.canParse(url) ? nodeLoader : undefined
  return vm.runInThisContext(code, { filename: url, displayErrors: false, importModuleDynamically })
}
