// Reads what has changed on disk, and makes an edit of it.
import type { Diagnostic } from '../../reports.ts'
import { errorFrom } from '../errors.ts'
import { peek } from '../modules/bindings.ts'
import type { Module } from '../modules/module.ts'
import { editFiles } from './edit-files.ts'
import type { Reload } from './reload.ts'
import { modulesInUse } from './unused-modules.ts'

/** Where the imports of a file that is gone lead now, as after `lib.js` has become `lib.ts` or `lib/index.ts`. */
function successorOf(module: Module): string | undefined {
  const { workspace, loader } = module.runtime
  for (const importer of module.importers) {
    const { imports, reexports, version, dependencies } = importer.state
    const requests = importer.isPrompt
      ? []
      : version.outline.links.requests.filter((_, index) => dependencies[index] === module)
    const links = [...imports.values(), ...reexports.values()].filter(({ from }) => from === module)
    for (const { specifier } of [...requests, ...links]) {
      const found = workspace.resolve(specifier, importer.path, 'import')
      const path = 'value' in found && found.value.kind === 'live' ? found.value.path : undefined
      if (path && !loader.modules.has(path) && path.endsWith('.json') === module.path.endsWith('.json')) return path
    }
  }
  return undefined
}

/** The module goes on, with its state, as the new file. */
function move(reload: Reload, module: Module, path: string): void {
  const { modules } = reload.runtime.loader
  reload.journal.put(modules, module.path, undefined)
  reload.journal.put(modules, path, module)
  reload.journal.assign(module, 'path', path)
}

/** Applies what these files hold now. Adds the ones that differ to `files`, and the texts that they had to `previous`. */
export function editFromDisk(
  reload: Reload,
  paths: Iterable<string>,
  files: Set<string>,
  previous: Map<Module, string>,
): void {
  const { runtime } = reload
  const { loader, workspace } = runtime
  const texts = new Map<Module, string>()
  const unreadable = new Map<Module, Diagnostic>()
  for (const path of paths) {
    const module = loader.modules.get(path)
    if (!module?.isLive || texts.has(module)) continue
    let read = workspace.read(path, true)
    const successor = 'fault' in read && !module.isDeleted ? successorOf(module) : undefined
    if (successor) {
      move(reload, module, successor)
      read = workspace.read(successor, true)
    }
    const running = module.state.version.source.text
    if ('value' in read && module.isDeleted) reload.journal.assign(module, 'isDeleted', false)
    if ('fault' in read) unreadable.set(module, read.fault)
    else if (read.value !== running || module.state.units || successor) texts.set(module, read.value)
    else continue
    if (!module.isDeleted) files.add(path)
    if (texts.has(module)) previous.set(module, running)
  }
  for (const module of editFiles(reload, texts)) {
    reload.skipped.add(module.path)
    previous.delete(module)
  }
  const inUse = unreadable.size > 0 ? modulesInUse(reload) : undefined
  for (const [module, fault] of unreadable) {
    if (inUse!.has(module)) throw errorFrom(fault)
    if (!module.isDeleted) {
      const { state, scope } = module
      reload.note(module, runtime.shown(module.path), 'removed')
      reload.leaveBehind(
        runtime.shown(module.path),
        [...state.declarations.keys()].map((name) => scope.owns(name) && peek(scope.binding(name))),
      )
    }
    reload.journal.assign(module, 'isDeleted', true)
  }
}
