// A closure that a rejected reload made may outlive it, in a list or in a request that was served meanwhile.
import { functionObstacle } from '../../../plan/obstacles.ts'
import type { FunctionShape } from '../../../shapes.ts'
import type { Occurrence } from '../../code/chunk.ts'
import { Reload } from '../reload.ts'
import { lazyBody } from './bodies.ts'
import { confirmSuspects } from './suspects.ts'

/** After the rollback: gives such closures the body that is running again, or reports them. */
export function recallEscaped({ runtime, cause, followed }: Reload): void {
  const recall = new Reload(runtime, cause)
  for (const [identity, rejected] of followed) {
    if (identity.version === rejected) continue
    const shape = identity.shape as FunctionShape
    const stuck = new Set<Occurrence>()
    for (const occurrence of identity.occurrences.items()) {
      const { chunk, index } = occurrence
      for (const table of chunk.version === rejected ? chunk.tablesOf(index) : []) {
        if (functionObstacle(chunk.compiled.sites[index]!, table.scope.outer, shape)) stuck.add(occurrence)
        else table.setBody(index, lazyBody(table, index, identity))
      }
    }
    if (stuck.size === 0) continue
    recall.suspects.push({
      subject: identity,
      label: shape.label,
      reason: 'it was made by a reload that was rejected, and cannot run the code from before that',
      maker: undefined,
      unit: undefined,
      matches: (occurrence) => stuck.has(occurrence),
    })
  }
  confirmSuspects(recall)
}
