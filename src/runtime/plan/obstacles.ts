import type { ClassShape, FunctionShape, SiteEntry } from '../shapes.ts'

function variableName(capture: string): string {
  return capture.includes('@') ? capture.slice(0, capture.indexOf('@')) : capture
}

function missing(capture: string): string {
  const verb = capture.endsWith('=') ? 'assigns' : 'needs'
  return `the new code ${verb} ${variableName(capture)}, which was out of reach when it was made`
}

/** Why a function that exists cannot run a newer body, if there is a reason. */
export function functionObstacle(
  entry: SiteEntry,
  outer: Record<string, string>,
  next: FunctionShape,
): string | undefined {
  for (const capture of next.captures) {
    if (capture === 'own this') {
      if (entry.form === 'arrow') return 'an arrow function has no `this` to give to the new code'
    } else if (capture === 'field this') {
      if (entry.form === 'arrow' && !entry.offers?.includes('this')) return missing('this')
    } else if (capture === 'own new.target') {
      if (entry.form === 'function' && !entry.passesNewTarget) return missing('new.target')
    } else if (!entry.offers?.includes(capture) && !(capture in outer)) return missing(capture)
  }
  if (entry.kind !== 'sync' && entry.kind !== next.kind && entry.form !== 'method') {
    return `it was made ${entry.kind === 'async' ? 'async' : 'a generator'}, and cannot stop being so`
  }
  if (entry.arity !== undefined && (next.hasRest || next.parameters.length > entry.arity)) {
    return 'it cannot pass on the arguments that the new code takes'
  }
  return undefined
}

/** The same for a class that exists. */
export function classObstacle(outer: Record<string, string>, next: ClassShape): string | undefined {
  const capture = next.captures.find((it) => !(it in outer))
  return capture && missing(capture)
}
