// A module's variables. Those of its first version are real variables; all others are accessors on a table of slots.
import { COMMON_JS_NAMES, NAMESPACE, type Declaration, type FragmentRequest } from '../../shapes.ts'
import type { CodeScope } from '../code/table.ts'
import { Accessors, refreshCopies, settling, slotStorage, UNSET, type Binding, type Export } from './bindings.ts'
import { getterFor } from './getters.ts'
import { commonJsValues } from './instantiate.ts'
import type { Module } from './module.ts'

const globals = globalThis as Record<string, unknown>

export class ModuleScope implements CodeScope {
  readonly outer = {}
  readonly #module: Module
  readonly #slots = new Accessors()
  /** `$m$v` */
  readonly variables = this.#slots.view
  /** The names that generated code reaches through the slots. */
  readonly #needed = new Set<string>()
  readonly #bindings = new Map<string, Binding>()
  readonly #fallbacks = new Map<string, Binding>()
  readonly #natives: ReadonlySet<string>
  #evaluate!: (code: string) => unknown

  constructor(module: Module, natives: string[]) {
    this.#module = module
    this.#natives = new Set(natives)
  }

  /** `getters` alternates the names of exported variables with functions that read them. */
  open(evaluate: (code: string) => unknown, getters: unknown[]): void {
    this.#evaluate = evaluate
    for (let index = 0; index < getters.length; index += 2) {
      const name = getters[index] as string
      this.#bindings.set(name, this.#settling(name, this.#nativeBinding(name, getters[index + 1] as () => unknown)))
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
    if (binding) return binding
    if (name.includes('/') && !name.slice(name.lastIndexOf('/')).includes(':')) binding = this.#memberBinding(name)
    else binding = this.#settling(name, this.#natives.has(name) ? this.#nativeBinding(name) : slotStorage(name))
    this.#bindings.set(name, binding)
    return binding
  }

  /** A function or class that the module's code assigns to is declared as a `let`. */
  #settling(name: string, storage: Binding): Binding {
    return settling(storage, () => {
      const declaration = this.#module.status === 'evaluated' ? this.declarationOf(name) : undefined
      return declaration === 'const' || declaration === 'function' || declaration === 'class'
    })
  }

  /** For names whose declaration has changed, which may have unsettled them. */
  refreshCopiesOf(names: Iterable<string>): void {
    for (const name of names) if (this.#bindings.has(name)) refreshCopies(this.#bindings.get(name)!)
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
  sourceOf(name: string): Export {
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
    return isKnown ? this.sourceOf(name).get() : globals[name]
  }

  needSlot(name: string): void {
    if (this.#needed.has(name)) return
    this.#needed.add(name)
    if (this.#module.status !== 'new') this.#install(name)
  }

  #install(name: string): void {
    const declaration = this.declarationOf(name)
    this.#slots.install(
      name,
      this.sourceOf(name),
      declaration !== 'import' && declaration !== 'const' && !name.endsWith('*'),
    )
  }

  /** Points every slot at what its name means now. */
  syncSlots(): void {
    this.#needed.forEach((name) => {
      // Newer code treats a name that has gone as a global. Only old calls and held functions still use its slot.
      const plain = name.endsWith('*') ? name.slice(0, -1) : name
      const isGone = !this.declarationOf(plain) && !this.#natives.has(plain) && !this.#module.isPrompt
      if (!isGone || !this.#slots.has(name)) this.#install(name)
    })
  }
}
