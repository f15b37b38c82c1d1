import type { ClassShape, MemberShape } from '../../shapes.ts'
import type { Chunk } from './chunk.ts'
import type { Decorations } from './decorators.ts'
import type { Identity } from './identity.ts'
import { Table, type CodeScope } from './table.ts'
import type { Version } from './version.ts'

export interface Constructor {
  new (...args: unknown[]): object
  prototype: object
}

/** The objects that `super` looks through in later members. Nothing that inherits from one is an instance. */
export const homes = new WeakSet<object>()

class Base {}

/** One evaluation of a class. */
export class ClassRecord implements CodeScope {
  readonly value: Constructor
  readonly chunk: Chunk
  readonly index: number
  readonly table: Table
  /** Evaluates code where all the class's private names are in scope. */
  evaluate: (code: string) => unknown
  /** Classes that give an object the private members that were added later. */
  layers: Constructor[] = []
  /** For each private name that a layer declares, what it is. */
  privates: ReadonlyMap<string, string> = new Map()
  /** The functions behind the private methods of layers. */
  readonly privateMethods: Record<string, unknown> = {}
  /** Removed methods, by key. */
  readonly retired = new Map<string, PropertyDescriptor>()
  decorations: Decorations | undefined
  /** The object that the first constructor has already made, while a later one starts. */
  allocated: object | undefined
  /** The version of the class that this evaluation has been brought to. */
  applied: { version: Version; id: number }
  #homes: { instance: object; static: Constructor } | undefined

  constructor(chunk: Chunk, index: number, value: Constructor, evaluate: (code: string) => unknown) {
    this.value = value
    this.chunk = chunk
    this.index = index
    this.evaluate = evaluate
    this.table = new Table(chunk, this)
    this.applied = { version: chunk.version, id: chunk.compiled.classes[index]!.id }
  }

  get record(): ClassRecord {
    return this
  }

  get outer(): Record<string, string> {
    return this.chunk.compiled.classes[this.index]!.outer
  }

  get identity(): Identity {
    return this.chunk.class(this.index).identity
  }

  get shape(): ClassShape {
    return this.applied.version.index.sites.get(this.applied.id)!.shape as ClassShape
  }

  /** The version that the real class was made from. */
  get firstShape(): ClassShape {
    return this.chunk.version.index.sites.get(this.chunk.compiled.classes[this.index]!.id)!.shape as ClassShape
  }

  holderOf({ isStatic }: MemberShape): object {
    return isStatic ? this.value : this.value.prototype
  }

  get constructorSite(): number {
    return this.chunk.compiled.sites.findIndex(({ host, form }) => host === this.index && form === 'constructor')
  }

  /** The static home is also the class that later constructors extend. */
  get homes(): { instance: object; static: Constructor } {
    if (this.#homes) return this.#homes
    const allocate = (args: unknown[], target: unknown): object => this.#allocate(args, target as Constructor)
    const bridge = function (...args: unknown[]): object {
      return allocate(args, new.target)
    }
    bridge.prototype = Object.create(null) as object
    // Its own name and length would hide those of the superclass.
    for (const key of ['name', 'length']) Reflect.deleteProperty(bridge, key)
    homes.add(bridge.prototype as object)
    this.#homes = { instance: bridge.prototype as object, static: bridge as unknown as Constructor }
    this.alignHomes()
    return this.#homes
  }

  alignHomes(): void {
    if (!this.#homes) return
    Object.setPrototypeOf(this.#homes.instance, Object.getPrototypeOf(this.value.prototype) as object | null)
    Object.setPrototypeOf(this.#homes.static, Object.getPrototypeOf(this.value) as object)
  }

  /** What `super(…)` gives a later constructor: an object that the superclass has built, with no field of this class. */
  #allocate(args: unknown[], target: Constructor): object {
    const parent = Object.getPrototypeOf(this.value) as Constructor
    const isBase = (parent as unknown) === Function.prototype
    const { allocated } = this
    if (allocated) {
      this.allocated = undefined
      if (isBase) return allocated
    }
    if (!this.firstShape.heritage) return Reflect.construct(parent, args, target)
    this.table.view.raw = true
    if (!isBase) return Reflect.construct(this.value, args, target)
    // The first constructor calls `super`, which needs a class to call.
    Object.setPrototypeOf(this.value, Base)
    try {
      return Reflect.construct(this.value, args, target)
    } finally {
      Object.setPrototypeOf(this.value, parent)
    }
  }
}
