// Shows an object through a contract's names.
import { isObject, printAs, type Method } from '../values.ts'
import { membersOf, readMember, type Member } from './members.ts'
import { isContract, isConversion, isList, shapes } from './spec.ts'
import type { Contract, Spec } from './types.ts'

type Source = Record<PropertyKey, unknown>

export function createView(contract: Contract, source: Source): object {
  const view = {}
  for (const member of membersOf(shapes.get(contract)!, source)) {
    let last: { value: unknown; shown: unknown } | undefined
    Object.defineProperty(view, member.name, {
      enumerable: true,
      get() {
        const [value] = readMember(source, member)
        // The same bound method or nested view each time, so that it can be added and removed as a listener.
        if (!last || last.value !== value || Array.isArray(value))
          last = { value, shown: show(member.spec, value, source) }
        return last.shown
      },
      set() {
        throw new TypeError(`A view of ${contract.name} is read-only. Set ${String(member.name)} on the original.`)
      },
    })
  }
  return Object.freeze(printAs(view, () => ({ ...view })))
}

/** One member as a view shows it. */
export function showMember(member: Member, source: Source): unknown {
  return show(member.spec, readMember(source, member)[0], source)
}

function show(spec: Spec, value: unknown, owner?: Source): unknown {
  if (isConversion(spec)) return show(spec.spec, value, owner)
  if (isContract(spec) && isObject(value)) return createView(spec, value)
  if (isList(spec) && Array.isArray(value)) {
    return holdsContracts(spec) ? value.map((item) => show(spec[0], item)) : value
  }
  return typeof value === 'function' && owner ? bind(value as Method, owner) : (value ?? undefined)
}

function holdsContracts(spec: Spec): boolean {
  return isList(spec) ? holdsContracts(spec[0]) : isConversion(spec) ? holdsContracts(spec.spec) : isContract(spec)
}

function bind(method: Method, owner: Source): Method {
  return Object.defineProperty(method.bind(owner), 'name', { value: method.name })
}
