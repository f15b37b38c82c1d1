// What the kit finds at `globalThis[Symbol.for('molt.bridge')]`.
import type { Bridge, Callable } from '../ports.ts'
import type { FunctionShape } from '../shapes.ts'
import { callSites } from './code/stack-traces.ts'
import { folderOf, isAbsolute } from './paths.ts'
import { findInstances } from './reload/classes/instances.ts'
import { Folder } from './reload/folders.ts'
import { addInterceptor } from './reload/functions/interceptors.ts'
import type { Reloader } from './reload/reloader.ts'
import type { Runtime } from './runtime.ts'

/** The kit's own wrappers offer interception through this property. */
const OWN_INTERCEPT = Symbol.for('molt.intercept')

export function createBridge(runtime: Runtime, reloader: Reloader): Bridge {
  const { chunks, realm, loader } = runtime

  const intercept: Bridge['intercept'] = (target, wrap) => {
    if (Object.hasOwn(target, OWN_INTERCEPT)) {
      return (Reflect.get(target, OWN_INTERCEPT) as (wrapper: typeof wrap) => { remove(): void })(wrap)
    }
    const site = chunks.siteOf(target)
    const entry = site?.chunk.compiled.sites[site.index]
    if (!site || entry!.offers || entry!.form === 'body') return undefined
    const { chunk, index, identity } = site
    const isTopLevel = !identity.parent || (identity.parent.shape.type === 'class' && !identity.parent.parent)
    if (chunk.tablesOf(index).length !== 1 || !isTopLevel) return undefined
    chunk.version.module.enrol()
    if (entry!.form !== 'arrow') return { remove: addInterceptor(identity, wrap) }
    // An arrow's guard calls its body as a method of the table.
    return { remove: addInterceptor(identity, (real) => wrap(real).bind(undefined)), isArrow: true }
  }

  function callingFolder(): string {
    const caller = callSites()
      .map((site) => chunks.byUrl(site.getScriptNameOrSourceURL() ?? ''))
      .find((chunk) => chunk?.version.module.isLive)
    return caller ? folderOf(caller.version.module.path) : runtime.options.cwd
  }

  return {
    instances: ({ prototype }) => findInstances(realm, prototype),
    intercept,
    own: (effect) => realm.effects.current()?.adopt(effect),
    async importFolder(path, onFiles) {
      const folder = new Folder(runtime, isAbsolute(path) ? path : `${callingFolder()}/${path}`, onFiles)
      await folder.open()
      reloader.folders.add(folder)
      loader.groups.add(folder)
    },
    parameterNames(target: Callable) {
      const shape = chunks.siteOf(target)?.identity.shape as FunctionShape | undefined
      return shape?.parameters.map((name) => name ?? undefined)
    },
    createAsyncSlot: () => realm.createAsyncSlot(),
    afterReload: new Set(),
    commands: new Set(),
    reservedCommands: new Set(),
  }
}
