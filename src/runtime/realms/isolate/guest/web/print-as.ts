type Inspect = (value: unknown, options: object) => string
type Print<T> = (value: T, show: (part: unknown) => string) => string

/** Makes a class's instances print as those of Node's class do. */
export function printAs<T extends object>(prototype: T, print: Print<T>): void {
  function custom(this: T, depth: number, options: object, inspect: Inspect): unknown {
    if (this === prototype || depth < 0) return this
    return print(this, (part) => inspect(part, options))
  }
  Object.defineProperty(prototype, Symbol.for('nodejs.util.inspect.custom'), { value: custom, configurable: true })
}

export function pick(object: object, names: string): object {
  return Object.fromEntries(names.split(' ').map((name) => [name, Reflect.get(object, name)]))
}
