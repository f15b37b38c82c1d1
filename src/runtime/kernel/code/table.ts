import type { Callable } from '../../ports.ts'
import type { Chunk } from './chunk.ts'
import type { ClassRecord } from './class-record.ts'
import type { Version } from './version.ts'

/** Where later code is evaluated: a module's scope, or a class's. */
export interface CodeScope {
  evaluate(code: string): unknown
  /** The code that reaches each variable of enclosing functions. */
  readonly outer: Record<string, string>
  readonly record?: ClassRecord
}

export interface Body {
  call: Callable
  /** The text that it was compiled from. */
  version: Version
  id: number
}

/** The newer bodies of a chunk's functions, or of those in one evaluation of a class. */
export class Table {
  readonly chunk: Chunk
  readonly scope: CodeScope
  /** What guards read. V8 treats a prototype's property as a constant, and so inlines the newer body. */
  readonly view: { table: Table; raw: boolean; laterFields: boolean }
  readonly #store: Record<string, Callable> = {}
  #bodies: Map<number, Body> | undefined

  constructor(chunk: Chunk, scope: CodeScope) {
    this.chunk = chunk
    this.scope = scope
    this.view = Object.assign(Object.create(this.#store) as object, { table: this, raw: false, laterFields: false })
  }

  body(index: number): Body | undefined {
    return this.#bodies?.get(index)
  }

  setBody(index: number, body: Body | undefined): void {
    this.#bodies ??= new Map()
    this.chunk.pin(index, Number(body !== undefined) - Number(this.#bodies.has(index)))
    if (body) this.#bodies.set(index, body)
    else this.#bodies.delete(index)
    this.#publish(index)
  }

  #publish(index: number): void {
    // Deleting first keeps the property constant, where assigning would make it mutable for good.
    delete this.#store[`b${index}`]
    const body = this.body(index)
    if (!body) return
    // A closure's body is first called with its variables, which is no call to intercept.
    const interceptors = this.chunk.compiled.sites[index]!.offers
      ? []
      : (this.chunk.site(index).identity.interceptors ?? [])
    this.#store[`b${index}`] = interceptors.reduce((real, wrap) => wrap(real), body.call)
  }
}
