/** Moves properties to the end of an object's order. */
export function moveLast(object: object, keys: readonly PropertyKey[]): void {
  if (!Object.isExtensible(object)) return
  for (const key of keys) {
    const descriptor = Object.getOwnPropertyDescriptor(object, key)
    if (descriptor && Reflect.deleteProperty(object, key)) Object.defineProperty(object, key, descriptor)
  }
}

/** How to take back each step of a reload, and what to do only once it is sure to stand. */
export class Journal {
  #undo: (() => void)[] = []
  #last: (() => void)[] = []
  #commit: (() => void)[] = []

  onRollback(step: () => void): void {
    this.#undo.push(step)
  }

  /** For a step that must follow all others: an old effect resumes only when every new one has ended. */
  afterRollback(step: () => void): void {
    this.#last.push(step)
  }

  onCommit(step: () => void): void {
    this.#commit.push(step)
  }

  assign<Holder, Key extends keyof Holder>(holder: Holder, key: Key, value: Holder[Key]): void {
    const previous = holder[key]
    this.onRollback(() => (holder[key] = previous))
    holder[key] = value
  }

  put<Key, Value>(map: Map<Key, Value>, key: Key, value: Value | undefined): void {
    const set = (next: Value | undefined): unknown => (next === undefined ? map.delete(key) : map.set(key, next))
    const previous = map.get(key)
    this.onRollback(() => set(previous))
    set(value)
  }

  define(object: object, key: PropertyKey, descriptor: PropertyDescriptor): void {
    const previous = Object.getOwnPropertyDescriptor(object, key)
    this.onRollback(() =>
      previous ? Reflect.defineProperty(object, key, previous) : Reflect.deleteProperty(object, key),
    )
    Object.defineProperty(object, key, descriptor)
  }

  /** Sets an ordinary data property. */
  set(object: object, key: PropertyKey, value: unknown): void {
    const isData = 'value' in (Object.getOwnPropertyDescriptor(object, key) ?? {})
    this.define(object, key, isData ? { value } : { value, writable: true, enumerable: true, configurable: true })
  }

  remove(object: object, key: string | symbol): void {
    const previous = Object.getOwnPropertyDescriptor(object, key)
    if (!previous) return
    const keys = Reflect.ownKeys(object)
    this.onRollback(() => {
      Reflect.defineProperty(object, key, previous)
      moveLast(object, keys.slice(keys.indexOf(key) + 1))
    })
    delete (object as Record<PropertyKey, unknown>)[key]
  }

  setPrototype(object: object, prototype: object | null): void {
    const previous = Object.getPrototypeOf(object) as object | null
    this.onRollback(() => Reflect.setPrototypeOf(object, previous))
    Object.setPrototypeOf(object, prototype)
  }

  rollback(): void {
    this.#commit = []
    for (const step of [...this.#last.splice(0), ...this.#undo.splice(0)].reverse()) attempt(step)
  }

  commit(): void {
    this.#undo = []
    this.#last = []
    for (const step of this.#commit.splice(0)) attempt(step)
  }
}

/** One step that throws must not keep the others from running. It surfaces as an unhandled rejection. */
export function attempt(step: () => unknown): void {
  try {
    step()
  } catch (error) {
    void Promise.reject(error as Error)
  }
}
