import type { Namespace } from '../../runtime/ports.ts'
import { needBridge, tieToStatement } from '../bridge.ts'
import { Match } from '../contracts/match.ts'
import { isClass, isContract } from '../contracts/spec.ts'
import type { Contract, Infer } from '../contracts/types.ts'
import { isObject, misuse, needName, printAs } from '../values.ts'
import { createAlias, type Alias, type Implementation } from './alias.ts'

export interface Implementations<T> {
  /** The files' names without their extensions, sorted. */
  readonly names: string[]
  /** Always the implementation that `use` last named. It and its methods can be held. */
  readonly current: Readonly<T>
  get(name: string): Readonly<T>
  use(name: string): void
}

/** A class that is a file's default export is built once, so its state outlives edits and other users of the folder. */
const built = new WeakMap<object, Implementation>()

/** Loads every file of a folder, which is relative to the calling file, as one implementation of a contract. */
export async function implementations<C extends Contract>(
  contract: C,
  folder: string,
): Promise<Implementations<Infer<C>>> {
  if (!isContract(contract)) throw misuse('The first argument of implementations()', 'a contract()', contract)
  needName('The folder of implementations()', folder)
  const bridge = needBridge('implementations()')

  let all = new Map<string, Implementation>()
  let chosen: string | undefined
  const names = (): string[] => [...all.keys()].sort()
  const choices = (): string => (all.size > 0 ? `There are: ${names().join(', ')}.` : `${folder} has no files.`)

  function find(name: string | undefined): Implementation {
    if (name === undefined) throw new Error(`No ${contract.name} is in use yet: call use(name). ${choices()}`)
    const found = all.get(name)
    if (!found) throw new RangeError(`There is no ${contract.name} named "${String(name)}" in ${folder}. ${choices()}`)
    return found
  }

  const current = createAlias(contract, () => find(chosen))
  const named = new Map<string, Alias>()
  const refresh = (): void => current.refresh(chosen === undefined ? undefined : all.get(chosen))

  /** A statement's choice is taken back along with that statement, unless there has been a later one. */
  let latest: object | undefined
  function choose(name: string): void {
    const [choice, earlier, earlierName] = [{}, latest, chosen]
    const set = (from: object | undefined, to: object | undefined, next: string | undefined): void => {
      if (latest !== from) return
      latest = to
      chosen = next !== undefined && all.has(next) ? next : undefined
      refresh()
    }
    const on = (): void => set(earlier, choice, name)
    on()
    tieToStatement('choice', { on, off: () => set(choice, earlier, earlierName) })
  }

  // A statement that is being replaced must not hold the new files to its old contract.
  let enforcing = true
  function accept(files: Map<string, Namespace>): void {
    const next = new Map([...files].map(([name, exports]) => [name, pick(contract, exports)]))
    if (enforcing) {
      const match = new Match()
      for (const [name, each] of next) match.value(contract, each, () => name, 'check')
      match.settle(() => `Every file in ${folder} must satisfy ${contract.name}`)
      if (chosen !== undefined && !next.has(chosen)) {
        throw new Error(`The ${contract.name} "${chosen}" is in use. Restore its file in ${folder}, or use() another.`)
      }
    }
    all = next
    refresh()
    for (const [name, alias] of named) if (all.has(name)) alias.refresh(all.get(name))
  }

  tieToStatement('implementations', { on: () => (enforcing = true), off: () => (enforcing = false) })
  await bridge.importFolder(folder, accept)

  const result: Implementations<unknown> = {
    get names() {
      return names()
    },
    current: current.face,
    get(name) {
      const implementation = find(name)
      const alias = named.get(name) ?? createAlias(contract, () => find(name))
      named.set(name, alias)
      alias.refresh(implementation)
      return alias.face
    },
    use(name) {
      find(String(name))
      choose(name)
    },
  }
  return printAs(result, () => ({ contract: contract.name, names: names(), using: chosen })) as Implementations<
    Infer<C>
  >
}

/** A file's named exports, or else its default export, or else an instance of that. */
function pick(contract: Contract, exports: Namespace): Implementation {
  const main = exports.default
  if (contract.is(exports) || !isObject(main)) return exports
  if (!isClass(main as unknown) || contract.is(main)) return main
  if (!built.has(main)) built.set(main, new (main as unknown as new () => Implementation)())
  return built.get(main)!
}
