// The kernel lives beside user code, in whichever realm that runs, and so imports nothing from Node.
import { allReads, rootOf } from '../plan/reads.ts'
import type { Kernel, KernelOptions, Realm, Variable, Workspace } from '../ports.ts'
import { RESERVED } from '../shapes.ts'
import { createBridge } from './bridge.ts'
import { patchFunctionText } from './code/function-text.ts'
import { patchStackTraces } from './code/stack-traces.ts'
import { definitionOf } from './definitions.ts'
import { valueOf } from './errors.ts'
import { peek, UNSET } from './modules/bindings.ts'
import type { Module } from './modules/module.ts'
import { plainly } from './modules/namespace.ts'
import { Prompt } from './prompt/index.ts'
import { runNamespace } from './reload/catch-up.ts'
import { attempt } from './reload/journal.ts'
import { Reloader } from './reload/reloader.ts'
import { Runtime } from './runtime.ts'

function variablesOf({ state, scope }: Module): Variable[] {
  return [...state.declarations]
    .filter(([name]) => !name.startsWith(RESERVED) && !name.includes('/'))
    .map(([name, kind]) => ({ name, kind, value: plainly(peek(scope.sourceOf(name))) }))
    .filter(({ name, value }) => value !== UNSET && !(name === '_' && state.declarations.get(name) === 'var'))
}

export function createKernel(workspace: Workspace, realm: Realm, options: KernelOptions): Kernel {
  const onReload: KernelOptions['onReload'] = (report) => {
    if (report.ok) {
      prompt.loaded.addNewExports(report.files)
      bridge.afterReload.forEach(attempt)
    }
    options.onReload(report)
  }
  const runtime = new Runtime(workspace, realm, { ...options, onReload })
  const { loader, chunks, tracer } = runtime
  const reloader = new Reloader(runtime)
  const prompt = new Prompt(runtime)
  const bridge = createBridge(runtime, reloader)
  runtime.triggers = {
    runNamespace,
    classIsBehind: (record) => reloader.classIsBehind(record),
    moduleWanted: (module) => reloader.moduleWanted(module),
    moduleFinished: (module) => reloader.moduleFinished(module),
  }
  patchFunctionText(runtime)
  patchStackTraces(runtime)
  Object.defineProperty(globalThis, Symbol.for('molt.bridge'), { value: bridge, configurable: true })

  function asRoot(entry: Module): Module {
    loader.roots.add(entry)
    return entry
  }

  return {
    bridge,
    evaluate: (code, place) => prompt.evaluate(code, place),
    remember: (value) => prompt.remember(value),
    peek: (expression) => prompt.peek(expression),
    load: (file) => prompt.load(file),
    enter: (file) => prompt.enter(file),
    async runMain(path) {
      const target = valueOf(workspace.resolve(path, runtime.promptPath, 'import'))
      const { entry, done } = loader.load(target, false, true)
      asRoot(entry as Module)
      await done
    },
    async importFile(path) {
      const { entry, done } = loader.load({ kind: 'live', path }, false)
      await done
      return { namespace: asRoot(entry as Module).namespace(false) }
    },
    requireFile: (path) => asRoot(loader.requireFile({ kind: 'live', path })).exports,
    reload: (paths) => reloader.save(paths),
    rerun: (name) => reloader.rerun(name, prompt.current),
    undo: () => reloader.reverse('undo'),
    redo: () => reloader.reverse('redo'),
    abandon(error) {
      // Terminated code has skipped every `finally`.
      tracer.isProbing = false
      tracer.probe = undefined
      tracer.switchTo(undefined)
      loader.abandonRunning(error)
      prompt.abandon(error)
      reloader.abandon(error)
    },
    status() {
      const modules = loader.liveModules()
      const redefined = modules.filter(({ state }) => state.units).map(({ path }) => path)
      const pending = [
        ...new Set([...[...reloader.pending, ...redefined].map((path) => runtime.shown(path)), ...reloader.underWay]),
      ]
      const module = prompt.current.isPrompt ? undefined : runtime.shown(prompt.current.path)
      const error = reloader.pending.size > 0 ? reloader.error : undefined
      return {
        ...(module && { module }),
        liveFiles: modules.length,
        pending,
        ...(error && { error }),
        stale: runtime.stale.list(),
      }
    },
    modules: () => loader.liveModules().map(({ path }) => runtime.shown(path)),
    variables: () => variablesOf(prompt.current),
    definitionOf: (name) => definitionOf(runtime, prompt.current, name, (it) => prompt.peek(it)?.value),
    isLiveFunction: (value) => chunks.siteOf(value)?.chunk.version.module.isLive === true,
    reachesModuleState(value) {
      const identity = chunks.siteOf(value)?.identity
      if (!identity?.version.module.isLive) return false
      const isDeclared = (read: string): boolean => identity.version.module.state.declarations.has(rootOf(read))
      return !identity.parent || allReads(identity.shape).some(isDeclared)
    },
    isRunningEdit: () => tracer.owner?.isFromEdit === true,
    isLiveScript: (url) => chunks.byUrl(url)?.version.module.isLive === true,
  }
}
