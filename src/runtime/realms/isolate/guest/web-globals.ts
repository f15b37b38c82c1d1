// The web's globals. All but `structuredClone` come from a second script, which loads when one is first used.
import { GUEST_SCRIPT } from '../protocol.ts'
import { callHost, evaluateGlobally } from './host.ts'
import { defineGlobal } from './language.ts'

const LAZY_NAMES = ['URL', 'URLSearchParams', 'TextEncoder', 'TextDecoder']

let loaded: Record<string, unknown> | undefined

export function defineWebGlobals(): void {
  defineGlobal('structuredClone', structuredClone)
  for (const name of LAZY_NAMES) {
    Object.defineProperty(globalThis, name, {
      configurable: true,
      get: () => load()[name],
      set: (value) => defineGlobal(name, value),
    })
  }
}

function load(): Record<string, unknown> {
  return (loaded ??= evaluateGlobally(
    `'use strict'; ${callHost('source', 'web')}\nweb\n//# sourceURL=${GUEST_SCRIPT}/web`,
  ) as Record<string, unknown>)
}

export function isUrl(value: unknown): boolean {
  return loaded !== undefined && value instanceof (loaded.URL as typeof URL)
}

function structuredClone(value: unknown, options?: { transfer?: Iterable<{ transfer?(): unknown }> }): unknown {
  let copy: unknown
  try {
    ;[copy] = callHost('clone', [value])
  } catch (error) {
    if (!(error instanceof TypeError) || !error.message.endsWith('could not be cloned.')) throw error
    throw Object.defineProperty(new Error(error.message), 'name', { value: 'DataCloneError', configurable: true })
  }
  for (const buffer of options?.transfer ?? []) buffer.transfer?.()
  return copy
}
