const CLASSES: Record<string, ErrorConstructor> = { TypeError, RangeError, ReferenceError, SyntaxError }

/** An error of the language's class of that name, or else an `Error` that goes by the name. */
export function namedError(name: string, message: string): Error {
  const error = new (Object.hasOwn(CLASSES, name) ? CLASSES[name]! : Error)(message)
  if (error.name !== name) Object.defineProperty(error, 'name', { value: name, writable: true, configurable: true })
  return error
}
