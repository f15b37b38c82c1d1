// How generated code reaches a variable.
import type * as T from 'oxc-parser'
import { COMMON_JS_NAMES } from '../../shapes.ts'
import { isAnonymous, unwrap, type Identifier, type Node } from '../ast.ts'
import { parameterDecorators } from '../members.ts'
import { captureKey, isWritable, type Variable } from '../scope.ts'
import { literalKey, quote, type Rewriter, type Rewrites } from './rewriter.ts'

const FIXED_GLOBALS = new Set(['eval', 'arguments', 'undefined', 'NaN', 'Infinity'])

function slot(r: Rewriter, name: string): string {
  r.slots.add(name)
  return name.includes('/') || name.endsWith('*') ? `$m$v[${quote(name)}]` : `$m$v.${name}`
}

export function isOutsideRoot({ target: { root } }: Rewriter, { scope, kind }: Variable): boolean {
  return scope.node.start < root.start || scope.node.end > root.end || (kind === 'self' && scope.node === root)
}

/** Whether a variable of the old code around a fragment would hide a module variable or a global. */
function isHidden(r: Rewriter, name: string): boolean {
  for (const key in r.target.hostOuter) if (key.startsWith(`${name}@`)) return true
  return false
}

/**
 * A variable of the module's first version is a real variable. Imports and later names are accessors on a table.
 *
 *     total + imported + added    →    total + $m$v.imported + $m$v.added
 */
export function codeOf(r: Rewriter, name: string, variable: Variable | undefined): string {
  const { natives, inherited, open, hostOuter, handed } = r.target
  const renamed = variable && r.renamed.get(variable)
  if (renamed) return renamed
  if (r.plain) return name
  if (!variable) {
    const declaration = inherited?.get(name)
    if (declaration) return natives.has(name) && declaration !== 'import' ? name : slot(r, name)
    if (r.analysis.commonJsNames && COMMON_JS_NAMES.includes(name)) return slot(r, name)
    return natives.has(name) || (open && !FIXED_GLOBALS.has(name)) || isHidden(r, name) ? slot(r, name) : name
  }
  const { binding } = variable
  if (binding === undefined) {
    if (r.target.mode === 'module' || !isOutsideRoot(r, variable)) return name
    return handed[captureKey(variable)] ?? hostOuter[captureKey(variable)] ?? name
  }
  if (variable.kind === 'self' && !(isOutsideRoot(r, variable) && variable.scope.node !== r.target.root)) return name
  return natives.has(binding) && variable.kind !== 'import' && !isHidden(r, name) ? binding : slot(r, binding)
}

function isConstant(r: Rewriter, name: string, variable: Variable | undefined): boolean {
  if (r.plain) return false
  if (variable) return variable.binding !== undefined && !isWritable(variable)
  const declaration = r.target.inherited?.get(name)
  return declaration === 'const' || declaration === 'import'
}

/**
 * A module's `const` is compiled as `let`, so that a reload can set it, and the program's own writes throw.
 *
 *     LIMIT = 2       →    $m$.constant(LIMIT).value = 2
 *     imported(1)     →    (0,$m$v.imported)(1)
 */
export function referenceCode(r: Rewriter, node: Node, name: string): string {
  const reference = r.analysis.scopes.references.get(node)
  if (!reference) return name
  const code = codeOf(r, name, reference.variable)
  if (reference.write && isConstant(r, name, reference.variable)) return `$m$.constant(${code}).value`
  // Importers hold copies of a function or class, which only the slot's setter keeps up to date.
  const inherited = reference.write && !reference.variable ? r.target.inherited?.get(name) : undefined
  if (inherited === 'function' || inherited === 'class') return slot(r, name)
  return reference.callee && code !== name ? `(0,${code})` : code
}

/** V8 places a call of a name at that name, and a call of `(0,…)` at its bracket, which so stands for the name. */
export function call(r: Rewriter, node: T.CallExpression): void {
  const name = unwrap(node.callee)
  const bracket = (node.typeArguments ?? node.callee).end
  const isIndirect = name.type === 'Identifier' && referenceCode(r, name, name.name) !== name.name
  if (!isIndirect || r.analysis.text[bracket] !== '(') return r.children(node)
  r.children(node, node.start, bracket)
  r.out.writeFor(name.start, '(')
  r.children(node, bracket + 1)
}

function identifier(r: Rewriter, node: Identifier): void {
  const code = referenceCode(r, node, node.name)
  const isExact = code === node.name && node.end - node.start === code.length
  if (isExact) r.out.copy(node.start, node.end)
  else r.out.writeFor(node.start, code)
}

/** Gives an anonymous function or class the name that its place would have given it. */
export function named(r: Rewriter, name: string, value: Node): void {
  if (isAnonymous(value)) r.emit(`({${literalKey(name)}:`, value, `})[${quote(name)}]`)
  else r.node(value)
}

function assignment(r: Rewriter, node: Node & { type: 'AssignmentExpression' | 'AssignmentPattern' }): void {
  const { left, right } = node
  if (left.type !== 'Identifier' || !isAnonymous(right) || referenceCode(r, left, left.name) === left.name) {
    // A parameter's decorators come before its name. So may a bracket, for which the parser keeps no node: `(a) = b`.
    return r.children(node, parameterDecorators(node).length > 0 ? left.start : node.start)
  }
  r.emit(left, node.type === 'AssignmentPattern' ? '=' : node.operator, () => named(r, left.name, right))
}

/**
 * A namespace object is a proxy, so a plain read of a member goes to a faster view of it.
 *
 *     ns.size    →    $m$v["ns*"].size
 */
function member(r: Rewriter, node: T.MemberExpression): void {
  const { object } = node
  const variable = object.type === 'Identifier' ? r.analysis.scopes.references.get(object)?.variable : undefined
  if (r.plain || node.computed || variable?.kind !== 'import' || !r.analysis.isNamespace(variable.name)) {
    return r.children(node)
  }
  r.out.writeFor(object.start, slot(r, `${variable.name}*`))
  r.out.copy(object.end, node.end)
}

/** `typeof later` must not throw while nothing declares `later`. */
function unary(r: Rewriter, node: T.UnaryExpression): void {
  const argument = unwrap(node.argument)
  if (node.operator === 'delete' && argument.type === 'MemberExpression' && argument === node.argument) {
    r.out.copy(node.start, argument.start)
    return r.children(argument)
  }
  if (node.operator !== 'typeof' || argument.type !== 'Identifier') return r.children(node)
  const isUndeclared = !r.analysis.scopes.references.get(argument)!.variable
  if (!isUndeclared || codeOf(r, argument.name, undefined) === argument.name) return r.children(node)
  r.out.writeFor(node.start, `typeof $m$.optional(${quote(argument.name)})`)
}

export const nameRewrites: Rewrites = {
  Identifier: identifier,
  AssignmentExpression: assignment,
  AssignmentPattern: assignment,
  MemberExpression: member,
  UnaryExpression: unary,
  ThisExpression(r, node) {
    if (r.plain || !r.analysis.scopes.moduleThis.has(node)) r.out.copy(node.start, node.end)
    else r.out.writeFor(node.start, '$m$.self')
  },
  MetaProperty(r, node) {
    if (r.plain) r.out.copy(node.start, node.end)
    else r.out.writeFor(node.start, node.meta.name === 'new' ? r.newTarget : '$m$.meta')
  },
  /** `import(path)` → `$m$.import(path)` */
  ImportExpression(r, node) {
    if (r.plain) return r.children(node)
    r.out.writeFor(node.start, '$m$.import')
    r.children(node, node.start + 'import'.length)
  },
}
