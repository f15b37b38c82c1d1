// `$m$`: all that generated code can ask of the kernel. The compiler's comments show where each is used.
import type { Namespace } from '../../ports.ts'
import { isObject } from '../errors.ts'
import type { Chunk } from './chunk.ts'
import { ClassRecord, type Constructor } from './class-record.ts'
import { decorate, finishClass, runAdded, type Description } from './decorators.ts'
import { kindOf, setKind } from './function-kinds.ts'
import { Loop } from './loop.ts'
import type { Probe } from './probe.ts'
import { Resources } from './resources.ts'
import { tidyMessage } from './stack-traces.ts'
import type { Table } from './table.ts'
import type { Run } from './unit.ts'

type View = Table['view']
interface OpenPart {
  run: Run
  outer: Run | undefined
}

const shared: { newTarget: unknown } = { newTarget: undefined }

function recordIn(view: View): ClassRecord {
  return view.table.scope.record!
}

export function defineField(object: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true })
}

export class Helpers {
  readonly variables: object
  readonly table: View
  readonly hit: (index: number) => void
  readonly shared = shared
  readonly #chunk: Chunk
  /** The run that a top-level `await` has put aside. */
  #waiting: { run: Run | undefined } | undefined

  constructor(chunk: Chunk) {
    this.#chunk = chunk
    this.variables = chunk.version.module.scope.variables
    this.table = chunk.table.view
    this.hit = chunk.hit
  }

  ready(setFlag: Chunk['setFlag'], evaluate?: (code: string) => unknown, getters?: unknown[]): void {
    this.#chunk.setFlag = setFlag
    if (evaluate) this.#chunk.version.module.scope.open(evaluate, getters!)
  }

  // The module

  get meta(): object {
    return this.#chunk.version.module.meta
  }

  get self(): unknown {
    return this.#chunk.version.module.self
  }

  async import(specifier: unknown): Promise<Namespace> {
    const { module } = this.#chunk.version
    return (await module.runtime.loader.import(`${specifier as string}`, module)).namespace
  }

  require(specifier: string): unknown {
    const { module } = this.#chunk.version
    return module.runtime.loader.require(specifier, module)
  }

  optional(name: string): unknown {
    return this.#chunk.version.module.scope.optional(name)
  }

  constant(current: unknown): { value: unknown } {
    return {
      get value() {
        return current
      },
      set value(_) {
        throw new TypeError('Assignment to constant variable.')
      },
    }
  }

  // Tracing

  unit(id: number): void {
    const { version, runtime } = this.#chunk
    version.module.reached = id
    this.#waiting = undefined
    if (runtime.tracer.live && version.module.isLive) runtime.tracer.switchTo(version.unitOf(id).run)
  }

  covering(id: number, holder: unknown, key: string): void {
    const { version, runtime } = this.#chunk
    const covered = runtime.tracer.live && isObject(holder) ? Object.getOwnPropertyDescriptor(holder, key) : undefined
    if (covered && 'value' in covered) version.unitOf(id).underlying = { value: covered.value }
  }

  part(id: number): OpenPart | undefined {
    const { version, runtime } = this.#chunk
    if (!runtime.tracer.live || runtime.tracer.isProbing || !version.module.isLive || version.isTyped) return undefined
    const { run } = version.unitOf(id)
    return { run, outer: runtime.tracer.switchTo(run) }
  }

  done<T>(part: OpenPart | undefined, value?: T): T | undefined {
    if (part) {
      part.run.baseline = { value }
      this.#chunk.runtime.tracer.switchTo(part.outer)
    }
    return value
  }

  spread(part: OpenPart | undefined, source: object): object | undefined {
    return part ? this.done(part, { ...source }) : source
  }

  away<T>(value: T): T {
    this.#waiting = { run: this.#chunk.runtime.tracer.switchTo(undefined) }
    return value
  }

  back<T>(value?: T): T | undefined {
    if (this.#waiting) this.#chunk.runtime.tracer.switchTo(this.#waiting.run)
    this.#waiting = undefined
    return value
  }

  namespace(start: number, end: number): void {
    this.#chunk.runtime.triggers.runNamespace(this.#chunk.version.module, start, end)
  }

  get probe(): Probe | undefined {
    return this.#chunk.runtime.tracer.probe
  }

  // Functions

  rename(target: object, name: string): void {
    Object.defineProperty(target, 'name', { value: name })
  }

  shell(outer: () => unknown, real: () => unknown): () => unknown {
    this.rename(real, outer.name)
    Object.defineProperty(outer, 'length', { value: real.length })
    const prototype = Object.getOwnPropertyDescriptor(real, 'prototype')
    if (prototype) Object.defineProperty(outer, 'prototype', prototype)
    setKind(outer, kindOf(real)!)
    return outer
  }

  takeNewTarget(own: unknown): unknown {
    const passed = shared.newTarget
    shared.newTarget = undefined
    return own ?? passed
  }

  enterLoop(id: number): Loop | undefined {
    const { version, runtime } = this.#chunk
    const { live, isProbing, probe, owner } = runtime.tracer
    return live && !isProbing && !probe ? new Loop(version, id, owner) : undefined
  }

  caught(thrown: unknown): unknown {
    tidyMessage(thrown)
    return thrown
  }

  resources(): Resources {
    return new Resources()
  }

  // Classes

  openClass(index: number, value: Constructor, evaluate: (code: string) => unknown, name?: string): View {
    const chunk = this.#chunk
    const record = new ClassRecord(chunk, index, value, evaluate)
    if (name !== undefined && typeof value.name === 'string') this.rename(value, name)
    chunk.runtime.chunks.records.set(value, record)
    if (!chunk.runtime.tracer.live) return record.table.view
    chunk.addRecord(index, record)
    const identity = chunk.version.identities.get(record.applied.id)
    if (identity && identity.version !== chunk.version) chunk.runtime.triggers.classIsBehind(record)
    return record.table.view
  }

  get hostTable(): View {
    return this.#host.table.view
  }

  get #host(): ClassRecord {
    return this.#chunk.table.scope.record!
  }

  home(isStatic: boolean): object {
    return isStatic ? this.#host.homes.static : this.#host.homes.instance
  }

  bridge(): Constructor {
    return this.#host.homes.static
  }

  stamp(object: object): void {
    for (const Layer of this.#host.layers) new Layer(object)
  }

  readonly define = defineField

  own(object: object, key: string): unknown {
    return Object.getOwnPropertyDescriptor(object, key)?.value
  }

  /** Takes away a field that only the first version defines. Its initialiser ran only if it is a function. */
  drop(object: Record<string, unknown>, key: string): void {
    if (object[key] === undefined || typeof object[key] === 'function') delete object[key]
  }

  // Decorators

  decorate(view: View, description: Description): Constructor {
    return decorate(recordIn(view), description)
  }

  finishClass(view: View): void {
    finishClass(recordIn(view))
  }

  decorated(value: Constructor): Constructor {
    return this.#chunk.runtime.chunks.records.get(value)!.decorations!.result
  }

  decoratedMember(view: View, key: string): unknown {
    return recordIn(view).decorations!.members.get(key)!.value
  }

  field(view: View, key: string, receiver: object, first: unknown): unknown {
    const initialisers = recordIn(view).decorations?.members.get(key)?.initialisers ?? []
    return initialisers.reduce((value, initialiser) => initialiser.call(receiver, value), first)
  }

  initialise(view: View, key: string, receiver: object): void {
    runAdded(recordIn(view), key, receiver)
  }
}
