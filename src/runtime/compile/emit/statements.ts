// Statement lists, `using`, top-level `await`, and the marks on the parts of a unit.
import type * as T from 'oxc-parser'
import { boundNames, isErased, unwrap, type Node } from '../ast.ts'
import { named, referenceCode } from './names.ts'
import type { Rewriter, Rewrites } from './rewriter.ts'

const ENDS_IN_SEMICOLON = [
  'ReturnStatement',
  'ThrowStatement',
  'BreakStatement',
  'ContinueStatement',
  'DoWhileStatement',
] as const

export function isUsing(node: Node | null): node is T.VariableDeclaration {
  return node?.type === 'VariableDeclaration' && node.kind.endsWith('using') && !node.declare
}

function waitsAtTopLevel(r: Rewriter, node: Node): boolean {
  return !r.plain && r.analysis.scopes.awaits.includes(node.start)
}

/**
 *     { using file = open(); read(file) }
 *     →    { const $m$r = $m$.resources()
 *            try { const file = $m$r.add(open()); read(file) } catch (e) { $m$r.fail(e) } finally { $m$r.dispose() } }
 */
function withResources(r: Rewriter, declarations: T.VariableDeclaration[], write: () => void): void {
  if (declarations.length === 0 || r.plain) return write()
  r.emit('const $m$r=$m$.resources();try{', write, '}catch($m$t){$m$r.fail($m$t)}finally{')
  r.out.writeFor(declarations[0]!.start, disposal(declarations))
  r.out.write('}')
}

export function disposal(declarations: T.VariableDeclaration[]): string {
  return declarations.some(({ kind }) => kind === 'await using') ? 'await $m$r.disposeAsync();' : '$m$r.dispose();'
}

export function resource(r: Rewriter, { kind }: T.VariableDeclaration, at: number, value: () => void): void {
  r.out.writeFor(at, '$m$r.add(')
  r.emit(value, kind === 'await using' ? ',true)' : ')')
}

/** Writes the statements between two offsets. */
export function statements(r: Rewriter, list: readonly Node[], start: number, end: number): void {
  withResources(r, list.filter(isUsing), () => {
    let position = start
    for (const statement of list) {
      r.out.copy(position, statement.start)
      position = statement.end
      if (isErased(statement)) continue
      r.out.catchUp(statement.start)
      r.node(statement)
    }
    r.out.copy(position, end)
  })
}

/** Every statement gets its semicolon, since the next one may have come to start with a bracket. */
function terminate(r: Rewriter, node: Node): void {
  if (!r.plain && r.analysis.text[node.end - 1] !== ';') r.out.write(';')
}

/** In a fragment, a `var` that belongs to the module is declared there already. */
function assignsModuleVars(r: Rewriter, node: T.VariableDeclaration): boolean {
  if (r.target.mode !== 'fragment' || node.kind !== 'var') return false
  const declared = (pattern: Node | null): boolean => {
    if (pattern?.type === 'Identifier')
      return r.analysis.scopes.references.get(pattern)?.variable?.binding !== undefined
    if (pattern?.type === 'AssignmentPattern') return declared(pattern.left)
    if (pattern?.type === 'RestElement') return declared(pattern.argument)
    if (pattern?.type === 'Property') return declared(pattern.value)
    if (pattern?.type === 'ArrayPattern') return pattern.elements.some(declared)
    return pattern?.type === 'ObjectPattern' && pattern.properties.some(declared)
  }
  return node.declarations.some(({ id }) => declared(id))
}

/** A declaration without its semicolon, as it stands at the head of a loop. */
function declaration(r: Rewriter, node: T.VariableDeclaration): void {
  if (assignsModuleVars(r, node)) {
    return r.list(node.declarations, ({ id, init }) => (init ? r.emit('(', id, '=', init, ')') : r.emit('void 0')))
  }
  if (!isUsing(node as Node) || r.plain) return r.children(node, node.start, node.declarations.at(-1)!.end)
  r.out.write('const ')
  r.list(node.declarations, ({ id, init }) => {
    r.emit(id, '=', () => resource(r, node, id.start, () => named(r, boundNames(id)[0]!, init!)))
  })
}

function forEach(r: Rewriter, node: T.ForInStatement | T.ForOfStatement): void {
  const { left, right, body } = node
  const waits = waitsAtTopLevel(r, node)
  r.out.copy(node.start, left.start)
  if (left.type !== 'VariableDeclaration') r.node(left)
  else if (isUsing(left as Node) && !r.plain) r.out.write('const $m$t')
  else if (assignsModuleVars(r, left)) r.node(left.declarations[0]!.id)
  else declaration(r, left)
  r.out.copy(left.end, right.start)
  const wrapper = waits ? '$m$.away(' : r.target.checked && node.type === 'ForOfStatement' && '$m$.probe.iterable('
  r.emit(wrapper, right, wrapper && ')')
  r.out.copy(right.end, body.start)
  if (!isUsing(left) || r.plain) return r.node(body)
  const value = (): void => resource(r, left, left.start, () => r.emit('$m$t'))
  r.emit(
    '{',
    () => withResources(r, [left], () => r.emit('const ', left.declarations[0]!.id, '=', value, ';', body)),
    '}',
  )
}

function forLoop(r: Rewriter, node: T.ForStatement): void {
  const { init } = node
  if (init?.type !== 'VariableDeclaration') return r.children(node)
  const loop = (): void => {
    r.out.copy(node.start, init.start)
    declaration(r, init)
    r.children(node, init.end)
  }
  if (isUsing(init as Node) && !r.plain) r.emit('{', () => withResources(r, [init], loop), '}')
  else loop()
}

/**
 * A part is traced by itself, and its first value is remembered, to tell later whether the program has changed it.
 *
 *     { port: PORT }    →    { port: $m$.done($m$.part(12), PORT) }
 */
export function marked(r: Rewriter, node: Node, write: () => void): void {
  const part = r.parts.get(node)
  const isConstant = part?.kind === 'value' && (!part.value || unwrap(part.value).type === 'Literal')
  if (!part || isConstant || (part.kind !== 'value' && part.kind !== 'spread')) return write()
  r.emit(`$m$.${part.kind === 'spread' ? 'spread' : 'done'}($m$.part(${part.id}),`, write, ')')
}

function property(r: Rewriter, node: T.ObjectProperty | T.BindingProperty): void {
  const part = r.parts.get(node)
  if (part?.kind === 'spread')
    return r.emit('...', () => marked(r, node, () => r.emit('{', () => r.children(node), '}')))
  const { key, value } = node
  if (!node.shorthand) {
    r.children(node, node.start, value.start)
    marked(r, node, () => r.node(value))
    return r.out.copy(value.end, node.end)
  }
  const { name } = key as T.IdentifierName
  if (!part && referenceCode(r, value.type === 'AssignmentPattern' ? value.left : value, name) === name) {
    return r.node(value)
  }
  r.emit(name === '__proto__' ? '["__proto__"]:' : `${name}:`, () => marked(r, node, () => r.node(value)))
}

export const statementRewrites: Rewrites = {
  ...Object.fromEntries(
    ENDS_IN_SEMICOLON.map((type) => [type, (r: Rewriter, node: Node) => (r.children(node), terminate(r, node))]),
  ),
  ExpressionStatement(r, node) {
    if (r.completions.has(node)) return r.emit('$m$z=(', node.expression, ');')
    r.children(node)
    terminate(r, node)
  },
  BlockStatement(r, node) {
    r.out.copy(node.start, node.start + 1)
    r.block(() => statements(r, node.body, node.start + 1, node.end - 1))
    r.out.copy(node.end - 1, node.end)
  },
  SwitchCase(r, node) {
    const start = node.consequent[0]?.start ?? node.end
    r.children(node, node.start, start)
    statements(r, node.consequent, start, node.end)
  },
  VariableDeclaration(r, node) {
    declaration(r, node)
    r.out.copy(node.declarations.at(-1)!.end, node.end)
    terminate(r, node)
  },
  ForStatement: forLoop,
  ForInStatement: forEach,
  ForOfStatement: forEach,
  /**
   * What runs while a top-level statement waits is not that statement's doing.
   *
   *     await ready    →    $m$.back(await $m$.away(ready))
   */
  AwaitExpression(r, node) {
    if (!waitsAtTopLevel(r, node)) return r.children(node)
    r.out.write('$m$.back(')
    r.out.writeFor(node.start, 'await $m$.away(')
    r.emit(node.argument, '))')
  },
  Property: property as Rewrites['Property'],
  SpreadElement(r, node) {
    if (r.parts.has(node)) r.emit('...', () => marked(r, node, () => r.node(node.argument)))
    else r.children(node)
  },
}
