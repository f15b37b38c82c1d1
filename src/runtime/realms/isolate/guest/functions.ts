// The functions that `createSession` handed in, as globals.
import type { Outcome } from '../protocol.ts'
import { callHost, unwrap } from './host.ts'
import { defineGlobal } from './language.ts'

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u

const waiting = new Map<number, (outcome: Outcome) => void>()
let lastId = 0

export function defineHostFunction(name: string): void {
  if (!IDENTIFIER.test(name) || name in globalThis) {
    throw new TypeError(`A host function cannot be named '${name}'. Choose an identifier that is not a global already.`)
  }
  async function call(...args: unknown[]): Promise<unknown> {
    const id = ++lastId
    callHost('callFunction', id, name, args)
    return unwrap(await new Promise<Outcome>((resolve) => waiting.set(id, resolve)))
  }
  defineGlobal(name, Object.defineProperty(call, 'name', { value: name }))
}

export function settleHostFunction(id: number, outcome: Outcome): void {
  waiting.get(id)?.(outcome)
  waiting.delete(id)
}
