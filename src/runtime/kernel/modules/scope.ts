// A module's variables. Those of its first version are real variables; all others are accessors on a table of slots.
import { COMMON_JS_NAMES, NAMESPACE, type Declaration, type FragmentRequest } from '../../shapes.ts'
import type { CodeScope } from '../code/table.ts'
import type { Export } from './dependency.ts'
import { getterFor } from './getters.ts'
import { commonJsValues } from './instantiate.ts'
import type { Module } from './module.ts'

/** The value of a variable in its temporal dead zone. */
export const UNSET = Symbol('unset')

export interface Binding extends Export {
  set: (value: unknown) => void
}

const globals = globalThis as Record<string, unknown>

function slotBinding(name: string): Binding {
  let current: unknown = UNSET
  return {
    get() {
      if (current === UNSET) throw new ReferenceError(`Cannot access '${name}' before initialization`)
      return current
    },
    set: (value) => void (current = value),
  }
}

export function peek(source: Export): unknown {
  try {
    return source.get()
  } catch {
    return UNSET
  }
}

export class ModuleScope implements CodeScope {
  readonly outer = {}
  /** `$m$v`. The accessors are on its prototype, where V8 can inline them. */
  readonly variables: Record<string, unknown>
  readonly #module: Module
  readonly #slots = Object.create(null) as object
  /** What each slot reads now. */
  readonly #installed = new Map<string, Export>()
  readonly #bindings = new Map<string, Binding>()
  readonly #fallbacks = new Map<string, Binding>()
  readonly #natives: ReadonlySet<string>
  #evaluate!: (code: string) => unknown

  constructor(module: Module, natives: string[]) {
    this.#module = module
    this.#natives = new Set(natives)
    this.variables = Object.create(this.#slots) as Record<string, unknown>
  }

  /** `getters` alternates the names of exported variables with functions that read them. */
  open(evaluate: (code: string) => unknown, getters: unknown[]): void {
    this.#evaluate = evaluate
    for (let index = 0; index < getters.length; index += 2) {
      const name = getters[index] as string
      this.#bindings.set(name, this.#nativeBinding(name, getters[index + 1] as () => unknown))
    }
  }

  evaluate(code: string): unknown {
    return this.#evaluate(code)
  }

  /** How a fragment is to reach the module's variables. */
  get names(): Pick<FragmentRequest, 'natives' | 'inherited' | 'open'> {
    const module = this.#module
    return { natives: [...this.#natives], inherited: [...module.state.declarations], open: module.isPrompt }
  }

  declarationOf(name: string): Declaration | undefined {
    return this.#module.state.declarations.get(name)
  }

  owns(name: string): boolean {
    return (this.declarationOf(name) ?? 'import') !== 'import'
  }

  #nativeBinding(name: string, get = this.#evaluate(`()=>${name}`) as () => unknown): Binding {
    let set: Binding['set'] | undefined
    // A real variable cannot go back into its dead zone.
    return {
      get,
      set: (value) => value === UNSET || (set ??= this.#evaluate(`$m$t=>{${name}=$m$t}`) as Binding['set'])(value),
    }
  }

  /** An exported member of a TypeScript namespace lives in a property. */
  #memberBinding(name: string): Binding {
    const slash = name.lastIndexOf('/')
    const key = name.slice(slash + 1)
    const owner = this.binding(name.slice(0, slash))
    const holder = (): Record<string, unknown> => owner.get() as Record<string, unknown>
    return {
      get: () => holder()[key],
      set: (value) => (value === UNSET ? delete holder()[key] : (holder()[key] = value)),
    }
  }

  /** A variable of the module's own. It outlives its declaration, so that code which returns finds its value. */
  binding(name: string): Binding {
    let binding = this.#bindings.get(name)
    if (!binding) {
      const isMember = name.includes('/') && !name.slice(name.lastIndexOf('/')).includes(':')
      binding = this.#natives.has(name)
        ? this.#nativeBinding(name)
        : isMember
          ? this.#memberBinding(name)
          : slotBinding(name)
      this.#bindings.set(name, binding)
    }
    return binding
  }

  /** A name that nothing declares is a global. At the prompt, assigning to it makes one. */
  #fallback(name: string): Binding {
    if (!this.#fallbacks.has(name) && this.#module.hasCommonJsNames && COMMON_JS_NAMES.includes(name)) {
      for (const [index, value] of commonJsValues(this.#module).entries()) {
        this.#fallbacks.set(COMMON_JS_NAMES[index]!, { get: () => value, set() {} })
      }
    }
    if (!this.#fallbacks.has(name)) {
      const missing = (): never => {
        throw new ReferenceError(`${name} is not defined`)
      }
      const read = getterFor(this.#module.runtime.realm, globals, name)
      this.#fallbacks.set(name, {
        get: () => read() ?? (name in globals ? globals[name] : missing()),
        set: (value) => void (name in globals || this.#module.isPrompt ? (globals[name] = value) : missing()),
      })
    }
    return this.#fallbacks.get(name)!
  }

  /** What a name means in this module now. */
  sourceOf(name: string): Export | Binding {
    const module = this.#module
    if (name.endsWith('*')) {
      const link = module.state.imports.get(name.slice(0, -1))
      return link?.name === NAMESPACE ? module.viewOf(link.from) : this.sourceOf(name.slice(0, -1))
    }
    const declaration = this.declarationOf(name)
    if (declaration === 'import') return module.importOf(name)
    return declaration ? this.binding(name) : this.#fallback(name)
  }

  /** For `typeof`, which must not throw for a name that nothing declares. */
  optional(name: string): unknown {
    const isKnown = this.declarationOf(name) || (this.#module.hasCommonJsNames && COMMON_JS_NAMES.includes(name))
    return isKnown ? this.variables[name] : globals[name]
  }

  needSlot(name: string): void {
    if (this.#installed.has(name)) return
    if (this.#module.status === 'new') this.#installed.set(name, { get: () => undefined })
    else this.#install(name)
  }

  #install(name: string): void {
    const source = this.sourceOf(name)
    if (this.#installed.get(name) === source) return
    this.#installed.set(name, source)
    Object.defineProperty(this.#slots, name, { get: source.get, set: (source as Binding).set, configurable: true })
  }

  /** Points every slot at what its name means now. */
  syncSlots(): void {
    for (const name of this.#installed.keys()) {
      // Newer code treats a name that has gone as a global. Only old calls and held functions still use its slot.
      const plain = name.endsWith('*') ? name.slice(0, -1) : name
      const isGone = !this.declarationOf(plain) && !this.#natives.has(plain) && !this.#module.isPrompt
      if (!isGone || !(name in this.#slots)) this.#install(name)
    }
  }
}
