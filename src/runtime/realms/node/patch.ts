/** Any function, as a patch sees it. `any`, because a patch passes on whatever it was given. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Method = (this: any, ...args: any[]) => any

/** Gives a wrapper the name, length and symbols (`util.promisify.custom`) of what it wraps. */
export function disguise(wrapper: Method, original: Method): Method {
  for (const key of Reflect.ownKeys(original)) {
    if (key === 'prototype' || key === 'arguments' || key === 'caller') continue
    Object.defineProperty(wrapper, key, Object.getOwnPropertyDescriptor(original, key)!)
  }
  return wrapper
}

/** Wraps a method of Node's, and returns the wrapper for the method's aliases. */
export function patch(target: object, name: string, wrap: (original: Method) => Method): Method {
  const methods = target as Record<string, Method>
  const original = methods[name]!
  return (methods[name] = disguise(wrap(original), original))
}

/** The symbol under which Node keeps private state on one of its objects. */
export function symbolOf(object: object, description: string): symbol | undefined {
  return Object.getOwnPropertySymbols(object).find((symbol) => symbol.description === description)
}

/** Replaces a method for the length of one call. */
export function substituting<T>(target: object, name: string, substitute: Method, call: () => T): T {
  const methods = target as Record<string, Method | undefined>
  const original = methods[name]
  methods[name] = substitute
  try {
    return call()
  } finally {
    methods[name] = original
  }
}

/** Runs a call that uses a feature which some versions of Node warn about, once. */
export function withoutWarnings<T>(call: () => T): T {
  return substituting(process, 'emitWarning', () => {}, call)
}
