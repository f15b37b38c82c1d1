// Functions, arrows and methods: each gets a guard, and keeps its name and length.
import type * as T from 'oxc-parser'
import type { SiteEntry } from '../../shapes.ts'
import {
  callsBackAtOnce,
  isFunction,
  isMethodValue,
  kindOf,
  lengthOf,
  parametersOf,
  patternOf,
  unwrap,
  type FunctionNode,
  type Identifier,
  type Node,
} from '../ast.ts'
import type { Frame } from '../scope.ts'
import { addSite, guard, offersOf } from './guards.ts'
import { call, named } from './names.ts'
import { literalKey, quote, type Rewriter, type Rewrites } from './rewriter.ts'
import { statements } from './statements.ts'

export interface Signature {
  /** Written first in the body, given the names of the formal parameters. Without it, parameters stay in place. */
  guard?: (formals: string[]) => string
  /** Written after the parameters have their values. */
  opening?: () => void
  /** Adds `...$m$x` after the last parameter. */
  collectsRest?: boolean
  arrow?: boolean
}

function hasDirective({ body }: FunctionNode): boolean {
  return body?.type === 'BlockStatement' && body.body.some((it) => it.type === 'ExpressionStatement' && it.directive)
}

/** A generator evaluates its parameters when it is called, and its body only later. */
function movesParameters(r: Rewriter, node: FunctionNode): boolean {
  return !node.generator && r.analysis.scopes.frames.get(node)!.movableParameters
}

/**
 * Defaults and patterns move behind the guard, so that those of an old version neither run nor throw.
 *
 *     (a, { b }, c = 1)    →    (a, $m$p1, c = void 0) { <guard> let { b } = $m$p1; if (c === void 0) c = 1
 */
function movedParameters(r: Rewriter, node: FunctionNode): { formals: string[]; unpack(): void } {
  const patterns = parametersOf(node).map(patternOf)
  const bare = (pattern: Node): Node =>
    pattern.type === 'AssignmentPattern' ? pattern.left : pattern.type === 'RestElement' ? pattern.argument : pattern
  const names = patterns.map((pattern, index) => (bare(pattern) as Identifier).name ?? `$m$p${index}`)
  const formals = names.map((name, index) => (patterns[index]!.type === 'RestElement' ? `...${name}` : name))
  const optional = lengthOf(node)
  r.list(formals, (formal, index) => {
    const marksLength = index === optional && patterns[index]!.type === 'AssignmentPattern'
    r.out.writeFor(patterns[index]!.start, marksLength ? `${formal}=void 0` : formal)
  })
  const unpack = (): void =>
    patterns.forEach((pattern, index) => {
      const name = names[index]!
      const fallback = pattern.type === 'AssignmentPattern' && pattern.right
      if (bare(pattern).type === 'Identifier') return fallback && r.emit(`if(${name}===void 0)${name}=`, fallback, ';')
      r.emit('let ', bare(pattern))
      r.out.writeFor(pattern.start, `=${name}`)
      r.emit(fallback && `!==void 0?${name}:`, fallback, ';')
    })
  return { formals, unpack }
}

/** Writes `(parameters) { body }`. */
export function parametersAndBody(r: Rewriter, node: FunctionNode, signature: Signature): void {
  const parameters = parametersOf(node)
  const body = node.body!
  r.out.writeFor(node.start, '(')
  const moved = signature.guard && movesParameters(r, node) ? movedParameters(r, node) : undefined
  if (!moved) r.list(parameters, (parameter) => r.node(parameter), ', ')
  const formals = moved?.formals ?? []
  if (signature.collectsRest) r.out.write(`${formals.push('...$m$x') > 1 ? ',' : ''}...$m$x`)
  r.out.write(signature.arrow ? ') => ' : ') ')
  if (r.plain && body.type !== 'BlockStatement') return r.node(body)
  const list = body.type === 'BlockStatement' ? body.body : []
  const directives = list.filter((statement) => statement.type === 'ExpressionStatement' && statement.directive)
  r.emit('{', ...directives)
  r.block(() => {
    r.emit(signature.guard?.(formals), moved?.unpack, signature.opening)
    if (body.type === 'BlockStatement') {
      return statements(r, list.slice(directives.length), directives.at(-1)?.end ?? body.start + 1, body.end - 1)
    }
    r.out.catchUp(body.start)
    r.out.writeFor(body.start, 'return(')
    r.emit(body, ')')
  })
  r.out.writeFor(body.end - 1, '}')
}

/** An old-style constructor passes its `new.target` on. Others are spared the cost. */
function passesNewTarget(node: FunctionNode, frame: Frame): boolean {
  const initial = node.id?.name[0]
  return frame.uses.has('new.target') || (initial !== undefined && initial !== initial.toLowerCase())
}

/**
 *     function f(a) { … }    →    function f(a) { if (…) return $m$s.b0.apply(this, arguments); … }
 *     (a) => a + step        →    (a, ...$m$x) => { if (…) return $m$s.b1(<access to step>)(a, ...$m$x); … }
 */
export function guarded(r: Rewriter, node: FunctionNode, form: SiteEntry['form']): void {
  const arrow = form === 'arrow'
  if (r.plain) return parametersAndBody(r, node, { arrow })
  const frame = r.analysis.scopes.frames.get(node)!
  const parameters = parametersOf(node)
  const handed = offersOf(r, frame)
  const entry: SiteEntry = { id: node.start, end: node.end, kind: kindOf(node), form, offers: handed?.offers }
  const hasRest = parameters.at(-1)?.type === 'RestElement'
  const moves = movesParameters(r, node)
  // In sloppy code `arguments` would tie the parameters to it, which is slow.
  const isSloppy = !frame.strict && form === 'function' && !frame.uses.has('arguments')
  const isDistinct = frame.inside[0]!.variables.size >= parameters.length
  const usesFormals = moves && (arrow || (isSloppy && isDistinct && !hasDirective(node)))
  const collectsRest = usesFormals && !hasRest && !hasDirective(node) && !r.callbacks.has(node)
  if (arrow && !collectsRest && !(moves && hasRest)) entry.arity = moves ? parameters.length : -1
  const newTarget = form === 'function' && passesNewTarget(node, frame)
  if (newTarget) entry.passesNewTarget = true
  const index = addSite(r, entry)
  const forward = (formals: string[]) => (body: string) => {
    const callee = handed ? `${body}(${handed.access})` : body
    const call = arrow
      ? `${callee}(${formals.join()})`
      : usesFormals
        ? `${callee}.call(${['this', ...formals].join()})`
        : `${callee}.apply(this,arguments)`
    return `return ${newTarget ? '$m$.shared.newTarget=new.target,' : ''}${node.generator ? 'yield*' : ''}${call}`
  }
  parametersAndBody(r, node, { arrow, collectsRest, guard: (formals) => guard(r, index, forward(formals)) })
}

export function functionHead(r: Rewriter, node: FunctionNode, name = node.id?.name ?? ''): void {
  r.out.writeFor(node.start, `${node.async ? 'async ' : ''}function${node.generator ? '*' : ''} ${name}`)
}

export function methodHead(r: Rewriter, node: FunctionNode, name: string): void {
  r.out.writeFor(node.start, `${node.async ? 'async ' : ''}${node.generator ? '*' : ''}${literalKey(name)}`)
}

function arrow(r: Rewriter, node: T.ArrowFunctionExpression): void {
  if (node.async) r.out.writeFor(node.start, 'async ')
  guarded(r, node, 'arrow')
}

/**
 * An async function or a generator cannot return what a plain function returns. So a top-level one is a plain shell
 * around the real one, and can change its kind.
 *
 *     $m$.shell({ f() { <guard> return $m$f0.apply(this, arguments) } }.f, $m$f0 = <the real one>)
 */
export function shell(r: Rewriter, node: FunctionNode, name: string, real: () => void): void {
  const index = addSite(r, { id: node.start, end: node.end, kind: 'sync', form: 'method' })
  const check = guard(r, index, (body) => `return ${body}.apply(this,arguments)`)
  r.chunkVariables.push(`$m$f${index}`)
  const outer = `{${literalKey(name)}(){${check}return $m$f${index}.apply(this,arguments)}}[${quote(name)}]`
  r.emit(`$m$.shell(${outer},$m$f${index}=`, real, ')')
}

/** The value of a top-level definition. An arrow becomes a method, so that a later version can have `this`. */
export function definition(r: Rewriter, value: Node, name: string): void {
  const node = unwrap(value)
  if (!isFunction(node)) return named(r, name, value)
  const isArrow = node.type === 'ArrowFunctionExpression'
  const ownName = node.type === 'FunctionExpression' ? node.id?.name : undefined
  const head = (): void => (isArrow ? methodHead(r, node, name) : functionHead(r, node, ownName ?? ''))
  const write = (rest: () => void): void => {
    if (ownName) r.emit('(', head, rest, ')')
    else r.emit(isArrow ? '({' : `({${literalKey(name)}:`, head, rest, `})[${quote(name)}]`)
  }
  if (kindOf(node) === 'sync') write(() => guarded(r, node, isArrow ? 'method' : 'function'))
  else shell(r, node, ownName ?? name, () => write(() => parametersAndBody(r, node, {})))
}

function anyFunction(r: Rewriter, node: T.Function): void {
  const isMethod = isMethodValue(node, r.analysis.text)
  if (!isMethod) functionHead(r, node)
  guarded(r, node, isMethod ? 'method' : 'function')
}

export const functionRewrites: Rewrites = {
  FunctionDeclaration: anyFunction,
  FunctionExpression: anyFunction,
  ArrowFunctionExpression: arrow,
  /** `super(a)` → `(super(a), <what the class adds>, this)` */
  CallExpression(r, node) {
    const { afterSuper } = r
    if (node.arguments[0]?.type === 'ArrowFunctionExpression' && callsBackAtOnce(node))
      r.callbacks.add(node.arguments[0])
    if (node.callee.type !== 'Super' || !afterSuper) return call(r, node)
    r.emit('(', () => r.children(node), ',', afterSuper, ',this)')
  },
}
