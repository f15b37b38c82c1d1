import { asSourceUrl, folderOf } from '../../../kernel/paths.ts'
import type { AsyncSlot, EffectTracker, Realm } from '../../../ports.ts'
import { Slot } from './context.ts'
import { callHost, evaluateGlobally, probing } from './host.ts'

/** Packages that need nothing of Node still read `process.env.NODE_ENV`. They get what a bundler would give them. */
const evaluatePackage = (
  evaluateGlobally('(process, global, self = global) => (__moltCode) => eval(__moltCode)') as (
    process: object,
    global: object,
  ) => typeof evaluateGlobally
)({ env: {}, argv: [], version: '', versions: {}, browser: true }, globalThis)

export function createIsolateRealm(effects: EffectTracker): Realm {
  return {
    run(code, url) {
      const evaluate = /[/\\]node_modules[/\\]/.test(url) ? evaluatePackage : evaluateGlobally
      return evaluate(`${code}\n//# sourceURL=${asSourceUrl(url)}`)
    },
    // There is no Node to load a package, so the kernel does. A builtin never resolves.
    importExternal: () => undefined,
    requireExternal: () => undefined,
    commonJs(path, isMain) {
      const module = { id: isMain ? '.' : path, path: folderOf(path), exports: {}, filename: path, loaded: false }
      return { module }
    },
    forgetCommonJs() {},
    importMeta(path, main) {
      const meta = { dirname: folderOf(path), filename: path, main, url: callHost('fileUrl', path) }
      return Object.assign(Object.create(null), meta)
    },
    findObjects: (prototype) => probing(prototype, (found) => (callHost('findObjects'), found() as object[])),
    isPure: (call) => probing(call, () => callHost('isPure')),
    createAsyncSlot: <T>(): AsyncSlot<T> => new Slot<T>(),
    debugging: false,
    effects,
  }
}
