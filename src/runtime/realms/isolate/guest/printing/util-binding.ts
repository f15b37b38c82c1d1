// What Node's printing asks of V8 itself. The inspector answers where the language cannot.
import { indexedLength } from '../../../../session/service/properties.ts'
import { callHost, probing } from '../host.ts'
import { partsOfProxy } from '../language.ts'

/** Listing the keys of a longer array would make a string for each index. */
const MAX_LISTED_LENGTH = 10_000
const ONLY_ENUMERABLE = 2
const PROMISE_STATES = ['pending', 'fulfilled', 'rejected']

const { ownKeys, getOwnPropertyDescriptor } = Reflect

function slotsOf(value: object, ...names: string[]): unknown[] {
  return probing(value, (found) => (callHost('readSlots', names), found()))
}

function isIndex(key: string | symbol): boolean {
  return typeof key === 'string' && String(Number(key) >>> 0) === key && key !== '4294967295'
}

function keysOf(value: object): (string | symbol)[] {
  if (indexedLength(value) <= MAX_LISTED_LENGTH) return ownKeys(value).filter((key) => !isIndex(key))
  return [...probing(value, () => callHost('namedKeys')), ...Object.getOwnPropertySymbols(value)]
}

export function createUtilBinding(): object {
  return {
    constants: { ALL_PROPERTIES: 0, ONLY_ENUMERABLE, kPending: 0, kRejected: 2 },
    getOwnNonIndexProperties: (value: object, filter: number): (string | symbol)[] =>
      keysOf(value).filter((key) => filter !== ONLY_ENUMERABLE || getOwnPropertyDescriptor(value, key)?.enumerable),
    getPromiseDetails(promise: object): [number, unknown] {
      const [state = 'pending', result] = slotsOf(promise, '[[PromiseState]]', '[[PromiseResult]]')
      return [PROMISE_STATES.indexOf(state as string), result]
    },
    getProxyDetails(value: unknown, withHandler = true): unknown {
      const parts = partsOfProxy(value)
      return withHandler ? parts : parts?.[0]
    },
    previewEntries(value: object, tellsKind = false): unknown {
      const [entries = []] = slotsOf(value, '[[Entries]]') as [{ key?: unknown; value: unknown }[]?]
      const listed = Array.from(entries)
      const flat = listed.flatMap((entry) => ('key' in entry ? [entry.key, entry.value] : [entry.value]))
      return tellsKind ? [flat, flat.length > listed.length] : flat
    },
    getConstructorName: (value: object): string => Object.prototype.toString.call(value).slice('[object '.length, -1),
  }
}
