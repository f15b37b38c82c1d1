// The web's globals. The large ones come from scripts of their own, which load when one is first used.
import { GUEST_SCRIPT, type LazyScript } from '../../protocol.ts'
import { callHost, evaluateGlobally } from '../host.ts'
import { defineGlobal } from '../language.ts'
import { namedError } from '../named-error.ts'
import { crypto } from './crypto.ts'

type Exports = Record<string, unknown>

const LAZY_GLOBALS: Record<string, LazyScript> = {
  URL: 'url',
  URLSearchParams: 'url',
  TextEncoder: 'encoding',
  TextDecoder: 'encoding',
  atob: 'encoding',
  btoa: 'encoding',
}

const loaded: Partial<Record<LazyScript, Exports>> = {}

export function defineWebGlobals(): void {
  defineGlobal('structuredClone', structuredClone)
  defineGlobal('crypto', crypto)
  defineGlobal('performance', { now: () => callHost('now') })
  for (const [name, script] of Object.entries(LAZY_GLOBALS)) {
    Object.defineProperty(globalThis, name, {
      configurable: true,
      get: () => (loaded[script] ??= load(script))[name],
      set: (value) => defineGlobal(name, value),
    })
  }
}

function load(script: LazyScript): Exports {
  const body = `'use strict'; ${callHost('source', script)}\nreturn ${script}`
  const run = evaluateGlobally(`(function (globalThis) {${body}})\n//# sourceURL=${GUEST_SCRIPT}/${script}`)
  // The packages look there for native classes to defer to, and would find the getters that are loading them.
  return (run as (global: object) => Exports)({ Uint8Array })
}

export function isUrl(value: unknown): boolean {
  return loaded.url !== undefined && value instanceof (loaded.url.URL as typeof URL)
}

function structuredClone(value: unknown, options?: { transfer?: Iterable<{ transfer?(): unknown }> }): unknown {
  let copy: unknown
  try {
    ;[copy] = callHost('clone', [value])
  } catch (error) {
    if (!(error instanceof TypeError) || !error.message.endsWith('could not be cloned.')) throw error
    throw namedError('DataCloneError', error.message)
  }
  for (const buffer of options?.transfer ?? []) buffer.transfer?.()
  return copy
}
