// V8's test for side effects turns down harmless things such as `replace`, `split`, a spread and `Object.freeze`. The
// probe is a second opinion: it runs a variant of the code that asks it before each call and each write.
import type { Callable } from '../../ports.ts'
import { isObject } from '../errors.ts'
import type { Runtime } from '../runtime.ts'
import { builtIns, type BuiltIns } from './built-ins.ts'
import { evaluatePiece } from './chunk.ts'
import type { Identity } from './identity.ts'

const COLLECTIONS: unknown[] = [Array.prototype, Map.prototype, Set.prototype, Object.prototype, null]
/** Each question to V8 takes most of a millisecond, and a loop may ask once for each of a million objects. */
const MOST_QUESTIONS = 100

export class Probe {
  readonly #runtime: Runtime
  readonly #builtIns: BuiltIns
  /** Objects that did not exist before the probe, and so may be changed. */
  readonly #made = new WeakSet<object>()
  readonly #variants = new Map<Identity, Callable>()
  /** Kept, since the code may catch the refusal. */
  #hasRefused = false
  #questions = 0

  constructor(runtime: Runtime) {
    this.#runtime = runtime
    this.#builtIns = builtIns(runtime.realm.harmlessFunctions?.() ?? [])
  }

  /** Whether `run`, which must be a checked variant, ends without a side effect. */
  passes(run: () => unknown): boolean {
    const { tracer } = this.#runtime
    tracer.probe = this
    try {
      run()
      return !this.#hasRefused
    } catch (error) {
      // Code that throws would stop a fresh start too. These two kinds may be the variant's own doing, or a cut name's.
      return !this.#hasRefused && !(error instanceof TypeError || error instanceof ReferenceError)
    } finally {
      tracer.probe = undefined
    }
  }

  refuse(): never {
    this.#hasRefused = true
    throw new Error('This might have a side effect')
  }

  made<T>(value: T): T {
    if (isObject(value)) this.#made.add(value)
    return value
  }

  own<T>(value: T): T {
    return !isObject(value) || this.#made.has(value) ? value : this.refuse()
  }

  iterable<T>(value: T): T {
    return isObject(value) && COLLECTIONS.includes(Object.getPrototypeOf(value)) && !('next' in value)
      ? value
      : this.own(value)
  }

  callable(callee: unknown, receiver?: unknown): unknown {
    return typeof callee === 'function'
      ? (...args: unknown[]) => this.#call(callee as Callable, receiver, args)
      : callee
  }

  methods(receiver: unknown): unknown {
    if (receiver === null || receiver === undefined) return receiver
    return new Proxy({}, { get: (_, key) => this.callable((receiver as Record<PropertyKey, unknown>)[key], receiver) })
  }

  constructible(Class: new (...args: unknown[]) => object): unknown {
    const construct = (args: unknown[]): object => {
      if (!this.#builtIns.constructors.has(Class)) return this.#askV8(() => new Class(...args))
      return this.made(new Class(...args.map((it) => (Class === Map || Class === Set ? this.iterable(it) : it))))
    }
    return new Proxy(Object, { construct: (_, args: unknown[]) => construct(args) })
  }

  #askV8<T>(call: () => T): T {
    const { tracer } = this.#runtime
    if (++this.#questions > MOST_QUESTIONS || !tracer.isPure(call)) this.refuse()
    tracer.probe = undefined
    try {
      return call()
    } finally {
      tracer.probe = this
    }
  }

  /** The checked variant of a live function, unless it is mocked, or a closure, whose variables no variant can reach. */
  #variantOf(callee: Callable): Callable | undefined {
    const site = this.#runtime.chunks.siteOf(callee)
    if (!site) return undefined
    const { chunk, index, identity } = site
    if (chunk.compiled.checked) return callee
    const tables = chunk.tablesOf(index)
    const { version, id, shape } = identity
    if (
      tables.length !== 1 ||
      identity.interceptors?.length ||
      shape.captures.some((it) => it !== 'own this') ||
      shape.type !== 'function' ||
      shape.kind !== 'sync'
    )
      return undefined
    const piece = { type: 'body', id, offers: undefined, checked: true } as const
    if (!this.#variants.has(identity)) this.#variants.set(identity, evaluatePiece(version, piece, tables[0]!.scope))
    return this.#variants.get(identity)
  }

  #call(callee: Callable, receiver: unknown, args: unknown[]): unknown {
    const { reading, making, changingReceiver, changingArgument } = this.#builtIns
    if (changingReceiver.has(callee)) this.own(receiver)
    else if (changingArgument.has(callee)) this.own(args[0])
    else if (!reading.has(callee) && !making.has(callee)) {
      const variant = this.#variantOf(callee)
      return variant ? Reflect.apply(variant, receiver, args) : this.#askV8(() => Reflect.apply(callee, receiver, args))
    }
    if (callee === Array.from || callee === Object.fromEntries) this.iterable(args[0])
    // A built-in may call a function that it is given. Those that only store one do not.
    const checked =
      changingReceiver.has(callee) && callee !== Array.prototype.sort ? args : args.map((it) => this.callable(it))
    const result: unknown = Reflect.apply(callee, receiver, checked)
    return making.has(callee) ? this.made(result) : result
  }
}
