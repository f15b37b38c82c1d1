// Erases TypeScript's types, and lowers its enums and import aliases.
import type * as T from 'oxc-parser'
import type { Node } from '../ast.ts'
import { enumMemberName } from '../declarations.ts'
import { parameterDecorators } from '../members.ts'
import { quote, type Rewriter, type Rewrites } from './rewriter.ts'

/** `value as Type`, `value!`, `<Type>value` → `value` */
function inner(r: Rewriter, node: { expression: Node }): void {
  r.node(node.expression)
}

/** `{ a, b }?: Options` → `{ a, b }` */
function pattern(r: Rewriter, node: Node & { type: 'ObjectPattern' | 'ArrayPattern' }): void {
  const { typeAnnotation, optional } = node as { typeAnnotation?: Node | null; optional?: boolean }
  if (!typeAnnotation && !optional && parameterDecorators(node).length === 0) return r.children(node)
  const isObject = node.type === 'ObjectPattern'
  const items: (Node | null)[] = isObject ? node.properties : node.elements
  r.out.writeFor(node.start, isObject ? '{' : '[')
  r.list(items, (item) => r.emit(item))
  r.out.write(isObject ? '}' : items.at(-1) === null ? ',]' : ']')
}

/**
 *     enum E { A, B = A + 2 }    →    ($m$n => { $m$n.A = 0, $m$n[0] = 'A'; …; return $m$n })(base)
 */
export function enumValue(r: Rewriter, node: T.TSEnumDeclaration, base: string): void {
  const scope = r.analysis.scopes.around.get(node)!
  const own = scope.parent!.find(node.id.name)!
  r.renamed.set(own, '$m$n')
  for (const [name, variable] of scope.variables) r.renamed.set(variable, `$m$n[${quote(name)}]`)
  r.out.write('($m$n=>{')
  let next = '0'
  for (const member of node.body.members) {
    const name = quote(enumMemberName(member))
    const place = `$m$n[${name}]`
    r.emit(`${place}=`, member.initializer ?? next, `;if(typeof ${place}!=="string")$m$n[${place}]=${name};`)
    next = `${place}+1`
  }
  r.out.write(`return $m$n})(${base})`)
  r.renamed.delete(own)
}

export const typeRewrites: Rewrites = {
  TSAsExpression: inner,
  TSSatisfiesExpression: inner,
  TSNonNullExpression: inner,
  TSTypeAssertion: inner,
  TSInstantiationExpression: inner,
  TSParameterProperty: (r, node) => r.node(node.parameter),
  ObjectPattern: pattern,
  ArrayPattern: pattern,
  RestElement: (r, node) => r.emit('...', node.argument),
  TSQualifiedName: (r, node) => r.emit(node.left, `.${node.right.name}`),
  /** `import fs = require('fs')` */
  TSExternalModuleReference(r, node) {
    r.out.writeFor(node.start, `$m$.require(${quote(node.expression.value)})`)
  },
  TSEnumDeclaration(r, node) {
    const { name } = node.id
    const merges = r.analysis.scopes.around.get(node)!.parent!.holdsVars
    r.emit(`${merges ? 'var' : 'let'} ${name}=`, () => enumValue(r, node, merges ? `${name}||{}` : '{}'), ';')
  },
}
