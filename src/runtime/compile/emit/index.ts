import type { Analysis } from '../analysis.ts'
import { checkedRewrites } from './checked.ts'
import { classRewrites } from './classes.ts'
import { functionRewrites } from './functions.ts'
import { jsxRewrites } from './jsx.ts'
import { withTrackedLoops } from './loops.ts'
import { nameRewrites } from './names.ts'
import { Rewriter, type Rewrites, type Target } from './rewriter.ts'
import { statementRewrites } from './statements.ts'
import { tryRewrites } from './try.ts'
import { typeRewrites } from './types.ts'

const rewrites: Rewrites = withTrackedLoops({
  ...nameRewrites,
  ...typeRewrites,
  ...statementRewrites,
  ...tryRewrites,
  ...functionRewrites,
  ...classRewrites,
  ...jsxRewrites,
})

export function createRewriter(analysis: Analysis, target: Partial<Target> & Pick<Target, 'mode' | 'root'>): Rewriter {
  return new Rewriter(
    analysis,
    { key: '', natives: new Set(), hostOuter: {}, handed: {}, ...target },
    target.checked ? checkedRewrites(rewrites) : rewrites,
  )
}
