import { membersOf, type Member } from '../contracts/members.ts'
import { shapes } from '../contracts/spec.ts'
import type { Contract } from '../contracts/types.ts'
import { showMember } from '../contracts/view.ts'
import { misuse, printAs, type Method } from '../values.ts'

export type Implementation = Record<PropertyKey, unknown>

export interface Alias {
  face: object
  /** Gives the face today's members, since an edit can change a contract or what a file exports. */
  refresh(implementation: Implementation | undefined): void
}

/** A lasting object that stands for whatever `target` returns at the moment of each read or call. */
export function createAlias(contract: Contract, target: () => Implementation): Alias {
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
