// Questions about oxc's TypeScript-ESTree nodes that every pass asks.
import type * as T from 'oxc-parser'
import type { FunctionKind } from '../shapes.ts'
import { oxc } from './oxc.ts'

export type Node = T.Node
export type FunctionNode = T.Function | T.ArrowFunctionExpression
export type Identifier = Extract<Node, { type: 'Identifier' }>
export type Field = T.PropertyDefinition | T.AccessorProperty
export type Member = T.MethodDefinition | Field | T.StaticBlock

export const TYPE_KEYS: ReadonlySet<string> = new Set([
  'typeAnnotation',
  'typeParameters',
  'typeArguments',
  'superTypeArguments',
  'returnType',
  'implements',
])

/** Calls `visit` on each child in source order, types included. An array's hole is `null`. */
export function eachChild(node: Node, visit: (child: Node | null, key: string) => void): void {
  for (const key of oxc().visitorKeys[node.type]!) {
    const value = (node as unknown as Record<string, Node | (Node | null)[] | null | undefined>)[key]
    if (Array.isArray(value)) for (const child of value) visit(child, key)
    else if (value) visit(value, key)
  }
}

/** Looks through parentheses and type syntax. */
export function unwrap(node: Node): Node {
  for (;;) {
    switch (node.type) {
      case 'ParenthesizedExpression':
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
      case 'TSNonNullExpression':
      case 'TSTypeAssertion':
      case 'TSInstantiationExpression':
        node = node.expression
        break
      default:
        return node
    }
  }
}

export function isFunction(node: Node): node is FunctionNode {
  return (
    node.type === 'FunctionDeclaration' || node.type === 'FunctionExpression' || node.type === 'ArrowFunctionExpression'
  )
}

export function isClass(node: Node): node is T.Class {
  return node.type === 'ClassDeclaration' || node.type === 'ClassExpression'
}

/** Whether it takes its name from where it is put. */
export function isAnonymous(node: Node): boolean {
  const value = unwrap(node)
  return (isFunction(value) || isClass(value)) && !value.id
}

/** Whether a function is the value of a method, whose text starts at its parameters. */
export function isMethodValue(node: FunctionNode, text: string): boolean {
  return node.type === 'FunctionExpression' && '(<'.includes(text[node.start]!)
}

export function kindOf(node: FunctionNode): FunctionKind {
  if (node.generator) return node.async ? 'async-generator' : 'generator'
  return node.async ? 'async' : 'sync'
}

/** Whether a statement or class member leaves no code. */
export function isErased(node: Node): boolean {
  switch (node.type) {
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
    case 'TSDeclareFunction':
    case 'TSIndexSignature':
    case 'TSAbstractMethodDefinition':
    case 'TSAbstractPropertyDefinition':
    case 'TSAbstractAccessorProperty':
    case 'TSNamespaceExportDeclaration':
    case 'EmptyStatement':
      return true
    case 'MethodDefinition':
      return !node.value.body
    case 'PropertyDefinition':
      return Boolean(node.declare) && node.decorators.length === 0
    case 'TSModuleDeclaration':
      return node.declare || !node.body || node.body.body.every(isErased)
    case 'ImportDeclaration':
    case 'TSImportEqualsDeclaration':
      return node.importKind === 'type'
    case 'ExportAllDeclaration':
      return node.exportKind === 'type'
    case 'ExportNamedDeclaration':
      return node.declaration ? isErased(node.declaration) : node.exportKind === 'type'
    case 'ExportDefaultDeclaration':
      return isErased(node.declaration)
    default:
      return 'declare' in node && node.declare === true
  }
}

/** Without TypeScript's `this` parameter. */
export function parametersOf(node: FunctionNode): Node[] {
  const [first] = node.params
  return first?.type === 'Identifier' && first.name === 'this' ? node.params.slice(1) : node.params
}

/** A parameter without its `public` or `readonly`. */
export function patternOf(parameter: Node): Node {
  return parameter.type === 'TSParameterProperty' ? parameter.parameter : parameter
}

/** A function's `length`. */
export function lengthOf(node: FunctionNode): number {
  const patterns = parametersOf(node).map(patternOf)
  const optional = patterns.findIndex(({ type }) => type === 'AssignmentPattern' || type === 'RestElement')
  return optional < 0 ? patterns.length : optional
}

export function boundNames(pattern: Node | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name]
    case 'TSParameterProperty':
      return boundNames(pattern.parameter)
    case 'AssignmentPattern':
      return boundNames(pattern.left)
    case 'RestElement':
      return boundNames(pattern.argument)
    case 'Property':
      return boundNames(pattern.value)
    case 'ArrayPattern':
      return (pattern.elements as (Node | null)[]).flatMap(boundNames)
    case 'ObjectPattern':
      return (pattern.properties as Node[]).flatMap(boundNames)
    default:
      return []
  }
}

/** The name that a key spells out, which a computed one does only if it is a literal. */
export function keyName(holder: { key: Node; computed: boolean }): string | undefined {
  const { key } = holder
  if (key.type === 'Literal') return String(key.value)
  if (holder.computed) return undefined
  return key.type === 'PrivateIdentifier' ? `#${key.name}` : (key as Identifier).name
}

/** `a.b.c` as its root and `['b', 'c']`. */
export function memberPath(node: Node): { root: Node; keys: string[] } {
  const keys: string[] = []
  let root = unwrap(node)
  for (;;) {
    if (root.type === 'TSQualifiedName') {
      keys.unshift(root.right.name)
      root = root.left
    } else if (root.type === 'MemberExpression' && !root.computed && root.property.type === 'Identifier') {
      keys.unshift(root.property.name)
      root = unwrap(root.object)
    } else return { root, keys }
  }
}

export function exportName(node: T.ModuleExportName): string {
  return node.type === 'Literal' ? node.value : node.name
}

const ARRAY_METHODS = new Set(
  'map flatMap filter forEach reduce reduceRight some every find findIndex findLast findLastIndex sort toSorted replace replaceAll'.split(
    ' ',
  ),
)

/** Whether a call looks like one that uses its callback at once and keeps nothing. */
export function callsBackAtOnce(call: T.CallExpression | T.NewExpression): boolean {
  const callee = unwrap(call.callee)
  if (call.type === 'NewExpression') return callee.type === 'Identifier' && callee.name === 'Promise'
  return callee.type === 'MemberExpression' && !callee.computed && ARRAY_METHODS.has(callee.property.name)
}
