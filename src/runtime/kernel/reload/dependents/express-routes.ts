// Reads the table of an Express app or router, to tell whether a request for a new route would reach it.

interface Layer {
  route?: { path: unknown; methods: Record<string, boolean | undefined> }
  match(path: string): boolean
}

type Router = { stack?: Layer[] }

/** Express 4 keeps an app's router in `_router`, and throws when asked for `router`. */
export function layersOf(app: unknown): Layer[] {
  const holder = app as Router & { lazyrouter?: unknown; _router?: Router; router?: Router }
  const stack = holder.stack ?? (holder.lazyrouter ? holder._router : holder.router)?.stack
  return Array.isArray(stack) ? stack.filter((layer) => typeof layer?.match === 'function') : []
}

/** A route with the same path is an earlier version of this one, or its chosen companion. */
function shadows(earlier: Layer, { route }: Layer): boolean {
  const other = earlier.route
  if (!route || !other || !(other.methods._all || Object.keys(route.methods).some((it) => other.methods[it])))
    return false
  return [route.path].flat().some((path) => typeof path === 'string' && path !== other.path && matches(earlier, path))
}

function matches(layer: Layer, path: string): boolean {
  try {
    return layer.match(path)
  } catch {
    // It throws on a parameter that it has matched and cannot decode.
    return true
  }
}

/** Whether one of the layers `before` takes the requests of a route that has been added since. */
export function hasShadowedRoute(app: unknown, before: Layer[]): boolean {
  const known = new Set(before)
  return layersOf(app).some((layer) => !known.has(layer) && before.some((earlier) => shadows(earlier, layer)))
}
