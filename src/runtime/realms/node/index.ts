// The realm in which user code is ordinary Node code: the main realm of this process.
import type { AsyncSlot, Cache, EffectTracker, Kernel, Realm } from '../../ports.ts'
import type { ReloadReport } from '../../reports.ts'
import { trackEffects } from './effects/index.ts'
import { Ownership } from './effects/ownership.ts'
import { retireIfFastify } from './effects/servers/fastify.ts'
import { findObjects, isDebugging, isPure } from './inspection.ts'
import { commonJs, forgetCommonJs, importMeta } from './loading/live-modules.ts'
import { createPackageLoader } from './loading/packages.ts'
import { SharedImports } from './loading/shared-import.ts'
import { shareWithRequire } from './loading/shared-require.ts'
import { runScript } from './scripts.ts'

export interface NodeRealm extends Realm {
  /** Call once, before any user code runs. */
  connect(kernel: Kernel): void
  /** Call on each reload report, before passing it on. */
  afterReload(report: ReloadReport): void
}

const untracked: EffectTracker = { current: () => undefined, setCurrent() {} }

/** One for each process, since it patches Node's loaders and, if `live`, its timers, listeners and servers. */
export function createNodeRealm(options: { cwd: string; live: boolean; cache?: Cache }): NodeRealm {
  const { cache } = options
  const ownership = new Ownership()
  const sharedImports = new SharedImports()
  const packages = createPackageLoader(() => sharedImports.install())
  let tracking: ReturnType<typeof trackEffects> | undefined
  return {
    run: (code, url, key) => runScript(code, url, cache && key ? { cache, key } : undefined),
    // A package is loaded once, so what it starts does not belong to the statement that happened to load it.
    importExternal: (target, interop) => ownership.runIn(undefined, () => packages.importExternal(target, interop)),
    requireExternal: (target, importer) => ownership.runIn(undefined, () => packages.requireExternal(target, importer)),
    commonJs,
    forgetCommonJs,
    importMeta,
    findObjects,
    isPure,
    retire: retireIfFastify,
    harmlessFunctions() {
      const { resolve, relative } = process.getBuiltinModule('node:path')
      return [resolve, relative, process.cwd, process.getBuiltinModule('node:url').fileURLToPath]
    },
    createAsyncSlot: <T>(): AsyncSlot<T> => new (process.getBuiltinModule('node:async_hooks').AsyncLocalStorage)<T>(),
    get debugging(): boolean {
      return isDebugging()
    },
    effects: options.live ? ownership : untracked,
    connect(kernel) {
      shareWithRequire(kernel)
      sharedImports.connect(kernel)
      if (options.live) tracking = trackEffects(ownership, kernel)
    },
    afterReload(report) {
      sharedImports.refresh()
      if (report.ok && report.changes.some(({ action }) => action === 'ran' || action === 'reset'))
        tracking?.afterStatements()
    },
  }
}
