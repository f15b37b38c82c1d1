// Finds the loops of async functions that await and have no end in sight.
import { eachChild, isClass, isFunction, type Node } from './ast.ts'

function withoutLabels(node: Node): Node {
  return node.type === 'LabeledStatement' ? withoutLabels(node.body) : node
}

/** A loop over a list, or with a counter, ends by itself. */
function isOpenEnded(node: Node): boolean {
  if (node.type === 'ForStatement') return !node.update || node.test?.type !== 'BinaryExpression'
  return node.type === 'WhileStatement' || node.type === 'DoWhileStatement' || isForAwait(node)
}

function isForAwait(node: Node): boolean {
  return node.type === 'ForOfStatement' && node.await
}

/** The outermost ones in a function's body, each with its labels, which cannot be parted from it. */
export function waitingLoopsIn(body: Node): Node[] {
  const loops: Node[] = []
  let awaits = 0
  const visit = (node: Node | null): void => {
    if (!node || isFunction(node) || isClass(node)) return
    const [awaitsBefore, loopsBefore] = [awaits, loops.length]
    if (node.type === 'AwaitExpression' || isForAwait(node)) awaits++
    eachChild(node, visit)
    if (awaits > awaitsBefore && isOpenEnded(withoutLabels(node))) loops.splice(loopsBefore, Infinity, node)
  }
  visit(body)
  return loops
}
