// A file that is gone may only have been renamed. Then its module goes on, with its state, as the new file.
import type { Outline } from '../../../shapes.ts'
import type { Module } from '../../modules/module.ts'
import { stemOf } from '../../paths.ts'
import type { Runtime } from '../../runtime.ts'
import type { Reload } from '../reload.ts'

/** Running code has the old path in these, so a file that uses one is better loaded afresh. */
const OWN_PATH = ['import.meta', '__dirname', '__filename']

/** The live file that a specifier leads to, unless that is loaded already. */
function newFileAt({ workspace, loader }: Runtime, specifier: string, importer: string): string | undefined {
  const found = workspace.resolve(specifier, importer, 'import')
  const path = 'value' in found && found.value.kind === 'live' ? found.value.path : undefined
  return path && !loader.modules.has(path) ? path : undefined
}

/** Where the imports of a file that is gone lead now, as after `lib.js` has become `lib.ts` or `lib/index.ts`. */
export function successorOf(module: Module): string | undefined {
  for (const importer of module.importers) {
    const { imports, reexports, version, dependencies } = importer.state
    const requests = importer.isPrompt
      ? []
      : version.outline.links.requests.filter((_, index) => dependencies[index] === module)
    const links = [...imports.values(), ...reexports.values()].filter(({ from }) => from === module)
    for (const { specifier } of [...requests, ...links]) {
      const path = newFileAt(module.runtime, specifier, importer.path)
      if (path && path.endsWith('.json') === module.path.endsWith('.json')) return path
    }
  }
  return undefined
}

export function move(reload: Reload, module: Module, path: string): void {
  const { modules } = reload.runtime.loader
  reload.journal.put(modules, module.path, undefined)
  reload.journal.put(modules, path, module)
  reload.journal.assign(module, 'path', path)
}

interface NewFile {
  path: string
  text: string
  outline: Outline
}

/** The files that these texts bring in, to any depth. One that does not compile is left for the reload to report. */
function newFilesOf(runtime: Runtime, texts: ReadonlyMap<Module, string>): NewFile[] {
  const { workspace } = runtime
  const pending = new Map([...texts].map(([{ path }, text]) => [path, text]))
  const files: NewFile[] = []
  for (const [path, text] of pending) {
    const format = runtime.loader.modules.get(path)?.state.format === 'module' ? 'module' : undefined
    const outline = path.endsWith('.json') ? undefined : workspace.outline({ path, text, format })
    if (!outline || 'fault' in outline) continue
    if (!runtime.loader.modules.has(path)) files.push({ path, text, outline: outline.value })
    for (const { specifier } of outline.value.links.requests) {
      const next = newFileAt(runtime, specifier, path)
      const read = next && !pending.has(next) ? workspace.read(next, true) : undefined
      if (read && 'value' in read) pending.set(next!, read.value)
    }
  }
  return files
}

/** Whether most of each text's definitions and statements are in the other, and some of them are unedited. */
function isSameFile({ state }: Module, { text, outline }: NewFile): boolean {
  if (state.format !== outline.format || OWN_PATH.some((name) => text.includes(name))) return false
  const [before, after] = [state.version.outline.units, outline.units]
  const had = new Map(before.map(({ key, fullHash }) => [key || fullHash, fullHash]))
  const shared = after.filter(({ key, fullHash }) => had.has(key || fullHash))
  return (
    2 * shared.length > Math.max(before.length, after.length) &&
    shared.some(({ key, fullHash }) => had.get(key || fullHash) === fullHash)
  )
}

/** Pairs modules whose file is gone with the files that the edited texts import instead, where that is beyond doubt. */
export function findRenamed(runtime: Runtime, gone: Module[], texts: ReadonlyMap<Module, string>): [Module, NewFile][] {
  const files = gone.length > 0 ? newFilesOf(runtime, texts) : []
  const pairs = gone.flatMap((module) => {
    const alike = files.filter((file) => isSameFile(module, file))
    const likeliest = alike.length > 1 ? alike.filter(({ path }) => stemOf(path) === stemOf(module.path)) : alike
    return likeliest.map((file): [Module, NewFile] => [module, file])
  })
  return pairs.filter((pair) => pairs.every((it) => it === pair || (it[0] !== pair[0] && it[1] !== pair[1])))
}
