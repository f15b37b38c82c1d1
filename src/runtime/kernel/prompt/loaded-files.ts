// `.load`: a file's exports are in the prompt's scope, also those that it gains later.
import { peek } from '../modules/bindings.ts'
import type { Dependency } from '../modules/dependency.ts'
import { Module, type Link } from '../modules/module.ts'
import { stemOf } from '../paths.ts'
import { Reload } from '../reload/reload.ts'
import { extend } from './module.ts'

function isIdentifier(name: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) && name !== 'default'
}

function defaultName(value: unknown, specifier: string): string {
  const own = typeof value === 'function' ? value.name : ''
  return isIdentifier(own)
    ? own
    : stemOf(specifier).replace(/[-. ]+(.)/g, (_, initial: string) => initial.toUpperCase())
}

export class LoadedFiles {
  readonly #prompt: Module
  readonly #loaded = new Map<Dependency, { specifier: string; names: Set<string> }>()

  constructor(prompt: Module) {
    this.#prompt = prompt
  }

  /** Returns the names. A default export goes by its own name, or else by the file's. */
  add(reload: Reload, from: Dependency, specifier: string, isWanted = (_name: string): boolean => true): string[] {
    const { version } = this.#prompt.state
    const exported = from.exportNames(true)
    const links = new Map<string, Link>()
    for (const name of exported) {
      const source = from.lookUp(name, true)
      if (typeof source !== 'object') continue
      const local = name === 'default' ? defaultName(peek(source), specifier) : name
      const isTaken = name === 'default' && exported.includes(local)
      if (isIdentifier(local) && !isTaken && isWanted(local))
        links.set(local, { from, name, specifier, version, position: 0 })
    }
    const names = [...links.keys()]
    this.#loaded.set(from, { specifier, names: new Set([...(this.#loaded.get(from)?.names ?? []), ...names]) })
    extend(
      reload,
      this.#prompt,
      names.map((name) => [name, 'import']),
      links,
      [from],
    )
    return names
  }

  /** After a reload of these files. A new export never takes a name that the prompt has. */
  addNewExports(files: readonly string[]): void {
    const { runtime, scope } = this.#prompt
    for (const [from, { specifier, names }] of this.#loaded) {
      if (!(from instanceof Module) || !files.includes(runtime.shown(from.path))) continue
      this.add(new Reload(runtime, 'save'), from, specifier, (name) => !names.has(name) && !scope.declarationOf(name))
    }
  }
}
