// Reads the table of an Express app, or of an Express or Koa router, to tell whether a request for a new route would reach it.

/** Express has a `route`, and Koa has its parts in the layer itself. */
interface Layer {
  route?: { path: unknown; methods: Record<string, boolean | undefined> }
  path?: unknown
  methods?: string[]
  match(path: string): boolean
}

type Router = { stack?: Layer[] }

/** Express 4 keeps an app's router in `_router`, and throws when asked for `router`. */
export function layersOf(app: unknown): Layer[] {
  const holder = app as Router & { lazyrouter?: unknown; _router?: Router; router?: Router }
  const stack = holder.stack ?? (holder.lazyrouter ? holder._router : holder.router)?.stack
  return Array.isArray(stack) ? stack.filter((layer) => typeof layer?.match === 'function') : []
}

function routeOf({ route, path, methods = [] }: Layer): { path: unknown; methods: string[] } {
  return route ? { path: route.path, methods: Object.keys(route.methods) } : { path, methods }
}

/** A route with the same path is an earlier version of this one, or its chosen companion. */
function shadows(earlier: Layer, later: Layer): boolean {
  const [first, second] = [routeOf(earlier), routeOf(later)]
  if (!second.methods.some((method) => first.methods.includes(method) || first.methods.includes('_all'))) return false
  return [second.path].flat().some((path) => typeof path === 'string' && path !== first.path && matches(earlier, path))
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
