// Mocks and traces wrap a function's newer body, so an intercepted function is given one even if it is unedited.
import { functionObstacle } from '../../../plan/obstacles.ts'
import type { FunctionShape } from '../../../shapes.ts'
import type { Identity, Interceptor } from '../../code/identity.ts'
import type { Reload } from '../reload.ts'
import { compileBody } from './bodies.ts'

function publish(identity: Identity): void {
  for (const { chunk, index } of identity.occurrences.items()) {
    for (const table of chunk.tablesOf(index)) {
      const body = table.body(index)
      if (body) table.setBody(index, body)
      else if (!functionObstacle(chunk.compiled.sites[index]!, table.scope.outer, identity.shape as FunctionShape))
        table.setBody(index, compileBody(table, index, identity))
    }
  }
}

/** Returns a function that takes the interceptor off. */
export function addInterceptor(identity: Identity, wrap: Interceptor): () => void {
  const own: Interceptor = (real) => wrap(real)
  const set = (list: Interceptor[]): void => ((identity.interceptors = list), publish(identity))
  set([...(identity.interceptors ?? []), own])
  return () => set(identity.interceptors!.filter((other) => other !== own))
}

/** An edit may have made a function anew, as it must when an async method stops being async. */
export function interceptRemade({ followed }: Reload): void {
  for (const identity of followed.keys()) if (identity.interceptors?.length) publish(identity)
}
