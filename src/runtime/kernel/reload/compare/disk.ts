// Reads what has changed on disk, and makes an edit of it.
import type { Diagnostic } from '../../../reports.ts'
import { errorFrom } from '../../errors.ts'
import { peek } from '../../modules/bindings.ts'
import type { Module } from '../../modules/module.ts'
import { findRenamed, move, successorOf } from '../moves/files.ts'
import type { Reload } from '../reload.ts'
import { editFiles } from './edit-files.ts'
import { modulesInUse } from './import-graph.ts'

function isOnlyTyped({ importers, isMain }: Module): boolean {
  return !isMain && importers.size > 0 && [...importers].every(({ isPrompt }) => isPrompt)
}

/** With a `let`, the module's scope is itself state, whatever it holds. */
function leaveStateOf(reload: Reload, { path, state, scope }: Module): void {
  const values = [...state.declarations.keys()].map((name) => scope.owns(name) && peek(scope.binding(name)))
  const hasVariable = [...state.declarations.values()].includes('let')
  reload.leaveBehind(reload.runtime.shown(path), hasVariable ? [scope] : values, state.version.source.text)
}

/** Applies what these files hold now. Adds the ones that differ to `files`, and the texts that they had to `previous`. */
export function editFromDisk(
  reload: Reload,
  paths: Iterable<string>,
  files: Set<string>,
  previous: Map<Module, string>,
  pending: ReadonlySet<string>,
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
  const gone = [...unreadable].flatMap(([module, { code }]) => (code === 'ENOENT' && !module.isDeleted ? module : []))
  for (const [module, { path, text }] of findRenamed(runtime, gone, texts)) {
    reload.note(module, `${runtime.shown(module.path)} → ${runtime.shown(path)}`, 'rebound')
    move(reload, module, path)
    unreadable.delete(module)
    texts.set(module, text)
    previous.set(module, module.state.version.source.text)
  }
  for (const module of editFiles(reload, texts)) {
    reload.skipped.add(module.path)
    previous.delete(module)
  }
  const inUse = unreadable.size > 0 ? modulesInUse(reload) : undefined
  for (const [module, fault] of unreadable) {
    // What was typed cannot be edited. Once reported, a file that only it needs stays pending and holds nothing back.
    if (inUse!.has(module) && pending.has(module.path) && texts.size > 0 && isOnlyTyped(module)) {
      reload.skipped.add(module.path)
      files.delete(module.path)
      continue
    }
    if (inUse!.has(module)) throw errorFrom(fault)
    if (!module.isDeleted) reload.note(module, runtime.shown(module.path), 'removed')
    reload.journal.assign(module, 'isDeleted', true)
  }
  // Where a new file has come, it may have been meant to carry on from the old one.
  for (const module of texts.size > 0 ? reload.unusedModules : [])
    if (module.isDeleted || reload.newModules.size > 0) leaveStateOf(reload, module)
}
