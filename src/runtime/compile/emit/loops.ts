// Lets the kernel find the calls that may never finish.
import type { Node } from '../ast.ts'
import type { Rewriter, Rewrites } from './rewriter.ts'

const TYPES = ['WhileStatement', 'DoWhileStatement', 'ForStatement', 'ForOfStatement', 'LabeledStatement'] as const

type Rewrite = (r: Rewriter, node: Node) => void

/**
 *     while (on) await step()    →    { const $m$l = $m$.enterLoop(12); try { while (on) await step() } finally { $m$l?.leave() } }
 */
function tracked(write: Rewrite): Rewrite {
  return (r, node) => {
    const frame = r.plain ? undefined : r.analysis.scopes.waitingLoops.get(node)
    if (!frame) return write(r, node)
    r.emit(`{const $m$l=$m$.enterLoop(${frame.node.start});try{`, () => write(r, node), '}finally{$m$l?.leave()}}')
  }
}

export function withTrackedLoops(rewrites: Rewrites): Rewrites {
  const copy: Rewrite = (r, node) => r.children(node)
  const loops = TYPES.map((type) => [type, tracked((rewrites[type] as Rewrite | undefined) ?? copy)])
  return { ...rewrites, ...(Object.fromEntries(loops) as Rewrites) }
}
