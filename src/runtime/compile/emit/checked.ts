// A variant of a piece of code that asks the kernel's probe before it does anything that might last.
import type * as T from 'oxc-parser'
import { unwrap, type Node } from '../ast.ts'
import { isOutsideRoot } from './names.ts'
import type { Rewriter, Rewrites } from './rewriter.ts'

function refuse(r: Rewriter): void {
  r.emit('$m$.probe.refuse()')
}

function ask(r: Rewriter, question: string, subject: Node | (() => void)): void {
  r.emit(`$m$.probe.${question}(`, subject, ')')
}

/** `a.b` → `$m$.probe.question(a).b` */
function memberOf(r: Rewriter, question: string, member: T.MemberExpression): void {
  if (member.object.type === 'Super' || member.property.type === 'PrivateIdentifier') return refuse(r)
  ask(r, question, member.object)
  r.children(member, member.object.end)
}

/** `a.b(c)` → `$m$.probe.methods(a).b(c)`, and `f(c)` → `$m$.probe.callable(f)(c)` */
function call(r: Rewriter, node: T.CallExpression | T.TaggedTemplateExpression): void {
  const callee = node.type === 'CallExpression' ? node.callee : node.tag
  const bare = unwrap(callee)
  if (bare.type === 'MemberExpression') memberOf(r, 'methods', bare)
  else if (bare.type === 'Super') refuse(r)
  else ask(r, 'callable', callee)
  r.children(node, callee.end)
}

function isOwnVariable(r: Rewriter, node: Node): boolean {
  const variable = r.analysis.scopes.references.get(node)?.variable
  return variable !== undefined && variable.binding === undefined && !isOutsideRoot(r, variable)
}

/** `a.b = c` → `$m$.probe.own(a).b = c` */
function write(r: Rewriter, node: Node, target: Node): void {
  const bare = unwrap(target)
  if (bare.type === 'Identifier' && isOwnVariable(r, bare)) return r.children(node)
  if (bare.type !== 'MemberExpression' || bare.property.type === 'PrivateIdentifier') return refuse(r)
  r.out.copy(node.start, target.start)
  memberOf(r, 'own', bare)
  r.children(node, target.end)
}

/** Writes a node whose last child is iterated over. Iterating over an iterator would use it up. */
function iterating(r: Rewriter, node: Node, source: Node): void {
  r.children(node, node.start, source.start)
  ask(r, 'iterable', source)
  r.children(node, source.end)
}

function declaresPlainly(node: Node): boolean {
  return node.type === 'VariableDeclaration' && !node.kind.endsWith('using')
}

export function checkedRewrites(ordinary: Rewrites): Rewrites {
  const made = (r: Rewriter, node: Node): void => ask(r, 'made', () => r.children(node))
  const refuseStatement = (r: Rewriter): void => r.emit(() => refuse(r), ';')
  return {
    ...ordinary,
    CallExpression: call,
    TaggedTemplateExpression: call,
    NewExpression(r, node) {
      r.emit('new(', () => ask(r, 'constructible', node.callee), ')')
      r.children(node, node.callee.end)
    },
    AssignmentExpression: (r, node) => write(r, node, node.left),
    UpdateExpression: (r, node) => write(r, node, node.argument),
    UnaryExpression: (r, node) =>
      node.operator === 'delete' ? write(r, node, node.argument) : ordinary.UnaryExpression!(r, node),
    ObjectExpression: made,
    ArrayExpression: made,
    Literal: (r, node) => ('regex' in node ? made(r, node) : r.children(node)),
    SpreadElement: (r, node) => iterating(r, node, node.argument),
    VariableDeclarator: (r, node) =>
      node.id.type === 'ArrayPattern' && node.init ? iterating(r, node, node.init) : r.children(node),
    ForOfStatement: (r, node) =>
      declaresPlainly(node.left) && !node.await ? ordinary.ForOfStatement!(r, node) : refuseStatement(r),
    ForInStatement: (r, node) => (declaresPlainly(node.left) ? ordinary.ForInStatement!(r, node) : refuseStatement(r)),
    VariableDeclaration: (r, node) =>
      declaresPlainly(node) ? ordinary.VariableDeclaration!(r, node) : refuseStatement(r),
    AwaitExpression: refuse,
    YieldExpression: refuse,
    ImportExpression: refuse,
    ClassExpression: refuse,
    ClassDeclaration: refuseStatement,
    JSXElement: refuse,
    JSXFragment: refuse,
  }
}
