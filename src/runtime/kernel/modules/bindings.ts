// Variables as the kernel holds them, and the tables through which generated code reads them.

/** The value of a variable in its temporal dead zone. */
export const UNSET = Symbol('unset')

/** Where a name gets its value. Two exports are the same if these are the same object. */
export interface Export {
  get: () => unknown
  set?: (value: unknown) => void
  /** Whether only a reload can change it now. Such a one has `copies`. */
  isSettled?: () => boolean
  /** The tables that hold its value itself, and have to be told when it changes. */
  copies?: Set<Accessors>
}

export interface Binding extends Export {
  set: (value: unknown) => void
}

export function peek(source: Export): unknown {
  try {
    return source.get()
  } catch {
    return UNSET
  }
}

export function slotStorage(name: string): Binding {
  let current: unknown = UNSET
  return {
    get() {
      if (current === UNSET) throw new ReferenceError(`Cannot access '${name}' before initialization`)
      return current
    },
    set: (value) => void (current = value),
  }
}

export function refreshCopies(source: Export): void {
  source.copies?.forEach((table) => table.refresh(source))
}

/** Lets a variable's value be copied into tables while `isSettled`, and keeps the copies up to date. */
export function settling(storage: Binding, isSettled: () => boolean): Binding {
  const binding: Binding = { get: storage.get, isSettled, set: (value) => (storage.set(value), refreshCopies(binding)) }
  return binding
}

/**
 * Properties that read variables. They are on the prototype of `view`, where V8 inlines an accessor, and treats a
 * plain value as a constant. So a settled variable is there as a plain value.
 */
export class Accessors {
  readonly #holder = Object.create(null) as Record<string, unknown>
  readonly view = Object.preventExtensions(Object.create(this.#holder) as Record<string, unknown>)
  readonly #installed = new Map<string, { source: Export; value: unknown; isAssignable: boolean }>()

  has(name: string): boolean {
    return this.#installed.has(name)
  }

  /** With `isAssignable`, the property has a setter, and so stays an accessor. */
  install(name: string, source: Export, isAssignable = false): void {
    const value = !isAssignable && source.isSettled?.() ? peek(source) : UNSET
    const present = this.#installed.get(name)
    if (present?.source === source && present.isAssignable === isAssignable && Object.is(present.value, value)) return
    this.#installed.set(name, { source, value, isAssignable })
    if (value !== UNSET) (source.copies ??= new Set()).add(this)
    // Deleting first keeps the property constant, where redefining would make it mutable for good.
    if (present) delete this.#holder[name]
    const access = value === UNSET ? { get: source.get, set: isAssignable ? source.set : undefined } : { value }
    Object.defineProperty(this.#holder, name, { ...access, enumerable: true, configurable: true })
  }

  remove(name: string): void {
    this.#installed.delete(name)
    delete this.#holder[name]
  }

  refresh(source: Export): void {
    this.#installed.forEach((entry, name) => entry.source === source && this.install(name, source, entry.isAssignable))
  }
}
