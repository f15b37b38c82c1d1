import type { Namespace } from '../runtime/ports.ts'
import { needBridge, tieToStatement } from './bridge.ts'
import { Match } from './contracts/match.ts'
import { membersOf, type Member } from './contracts/members.ts'
import { isClass, isContract, shapes } from './contracts/spec.ts'
import type { Contract, Infer } from './contracts/types.ts'
import { showMember } from './contracts/view.ts'
import { isObject, misuse, needName, printAs, type Method } from './values.ts'

export interface Implementations<T> {
  /** The files' names without their extensions, sorted. */
  readonly names: string[]
  /** Always the implementation that `use` last named. It and its methods can be held. */
  readonly current: Readonly<T>
  get(name: string): Readonly<T>
  use(name: string): void
}

type Implementation = Record<PropertyKey, unknown>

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

  // A statement that is being replaced must not hold the new files to its old contract.
  let enforcing = true
  function accept(files: Map<string, Namespace>): void {
    const next = new Map([...files].map(([name, exports]) => [name, pick(contract, exports)]))
    if (enforcing) {
      const match = new Match()
      for (const [name, each] of next) match.value(contract, each, name, 'check')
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
      if (!named.has(name))
        named.set(
          name,
          createAlias(contract, () => find(name)),
        )
      named.get(name)!.refresh(implementation)
      return named.get(name)!.face
    },
    use(name) {
      find(String(name))
      chosen = name
      refresh()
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

interface Alias {
  face: object
  /** Gives the face today's members, since an edit can change a contract or what a file exports. */
  refresh(implementation: Implementation | undefined): void
}

/** A lasting object that stands for whatever `target` returns at the moment of each read or call. */
function createAlias(contract: Contract, target: () => Implementation): Alias {
  const face: Implementation = printAs({}, () => (isSet ? { ...face } : `[no ${contract.name} in use]`))
  const forwarders = new Map<PropertyKey, Method>()
  let members = new Map<PropertyKey, Member>()
  let isSet = false

  function read(name: PropertyKey): unknown {
    const member = members.get(name)
    if (member) return showMember(member, target())
    const source = target()
    return typeof source[name] === 'function' ? (source[name] as Method).bind(source) : source[name]
  }

  function forwarder(name: PropertyKey): Method {
    if (!forwarders.has(name)) {
      const forward: Method = (...args) => {
        const method = read(name)
        if (typeof method !== 'function') throw misuse(`This ${contract.name}'s ${String(name)}`, 'a function', method)
        return method(...args)
      }
      forwarders.set(name, Object.defineProperty(forward, 'name', { value: String(name) }))
    }
    return forwarders.get(name)!
  }

  function expose(name: PropertyKey): unknown {
    if (!isSet && members.get(name)?.spec === Function) return forwarder(name)
    const value = read(name)
    return typeof value === 'function' ? forwarder(name) : value
  }

  return {
    face,
    refresh(implementation) {
      isSet = implementation !== undefined
      members = new Map(membersOf(shapes.get(contract)!, implementation).map((member) => [member.name, member]))
      const names = new Set([...members.keys(), ...Object.keys(implementation ?? {})])
      for (const name of Object.keys(face)) if (!names.has(name)) delete face[name]
      for (const name of names) {
        if (Object.hasOwn(face, name)) continue
        Object.defineProperty(face, name, { enumerable: true, configurable: true, get: () => expose(name) })
      }
    },
  }
}
