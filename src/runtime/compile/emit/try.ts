// What must happen before a `catch` or `finally` block runs.
import type * as T from 'oxc-parser'
import { waitsWithin } from '../scope.ts'
import type { Rewriter, Rewrites } from './rewriter.ts'

/**
 * V8 quotes generated code in some messages, which must be put right before the program reads them.
 *
 *     catch ({ message }) { … }    →    catch ($m$t) { let { message } = $m$.caught($m$t); { … } }
 *     catch (error) { … }          →    catch (error) { $m$.caught(error); { … } }
 */
function catchClause(r: Rewriter, { param, body }: T.CatchClause, opening: string): void {
  if (!param) r.emit('catch{', opening)
  // A `var` in the block may share the name of a plain parameter, and not that of a `let`.
  else if (param.type === 'Identifier') r.emit('catch(', param, `){${opening}$m$.caught(`, param, ');')
  else r.emit(`catch($m$t){${opening}let `, param, '=$m$.caught($m$t);')
  r.out.catchUp(body.start)
  r.emit(body, '}')
}

export const tryRewrites: Rewrites = {
  /**
   * A top-level `await` that throws skips the `$m$.back` around it.
   *
   *     try { await start() } finally { … }    →    try { … } finally { $m$.back(); { … } }
   */
  TryStatement(r, node) {
    if (r.plain || r.target.checked) return r.children(node)
    const { block, handler, finalizer } = node
    const opening = waitsWithin(r.analysis.scopes, node) ? '$m$.back();' : ''
    r.children(node, node.start, block.end)
    if (handler) catchClause(r, handler, opening)
    if (!finalizer) return
    r.out.catchUp(finalizer.start)
    r.emit('finally{', opening, finalizer, '}')
  },
}
