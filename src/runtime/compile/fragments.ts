// Compiles one piece of a text, to be evaluated in the scope of a module or class that is already running.
import type * as T from 'oxc-parser'
import type { ChunkCode, FragmentRequest, Piece } from '../shapes.ts'
import type { Analysis } from './analysis.ts'
import {
  boundNames,
  eachChild,
  isClass,
  isFunction,
  isMethodValue,
  keyName,
  kindOf,
  unwrap,
  type FunctionNode,
  type Node,
} from './ast.ts'
import { isStrict } from './declarations.ts'
import { accessorPair, classValue, method, namelessClass } from './emit/classes.ts'
import { laterConstructor } from './emit/constructors.ts'
import { describeDecorators } from './emit/decorators.ts'
import { fieldValue } from './emit/fields.ts'
import { definition, functionHead, methodHead, parametersAndBody } from './emit/functions.ts'
import { addSite, guard } from './emit/guards.ts'
import { createRewriter } from './emit/index.ts'
import { literalKey, quote, type Rewriter } from './emit/rewriter.ts'
import { statements } from './emit/statements.ts'
import { enumValue } from './emit/types.ts'
import { locate, type Located } from './locate.ts'
import { isField } from './members.ts'
import { captureKey, isFieldArrow, thisOwner, waitsWithin } from './scope.ts'
import type { UnitNode } from './units.ts'

function valueName({ property, label, target }: UnitNode): string {
  return target ? '' : (property ?? label.slice(label.lastIndexOf('.') + 1))
}

/** `const { a, b = a } = f()` → `const $m$o = {}; ({ a: $m$o[0], b: $m$o[1] = $m$o[0] } = f())` */
function destructure(r: Rewriter, unit: UnitNode, { id, init }: T.VariableDeclarator): void {
  r.emit('const $m$o=[],$m$t=', init, ';')
  const declared = new Set(unit.names)
  const variables = [...r.analysis.scopes.references]
    .filter(
      ([node, { variable }]) => node.start >= id.start && node.end <= id.end && declared.has(variable?.binding ?? ''),
    )
    .map(([, { variable }]) => variable!)
  for (const variable of variables) r.renamed.set(variable, `$m$o[${boundNames(id).indexOf(variable.name)}]`)
  r.emit('(', id)
  r.out.writeFor(id.start, '=$m$t);return $m$o')
}

/** `if (a) b()` → `let $m$z; if (a) $m$z = b(); return [$m$z]`, so that the prompt can print it. */
function completing(r: Rewriter, node: Node): void {
  const add = (each: Node | null): void => {
    if (each?.type === 'ExpressionStatement') r.completions.add(each)
    else if (each && !isFunction(each) && !isClass(each))
      eachChild(each, (child, key) => key !== 'finalizer' && add(child))
  }
  add(node)
  r.emit('let $m$z;', node, ';return[$m$z]')
}

/** A function that runs the unit, and returns a list of its values. A property's value is an object that holds it. */
function unitFunction(r: Rewriter, unit: UnitNode, nameless = false): void {
  const { node, value } = unit
  const waits = waitsWithin(r.analysis.scopes, node)
  if (!r.target.checked) r.addParts(unit)
  r.emit(`return ${waits ? 'async' : ''}()=>{`)
  r.block(() => {
    const bare = value && unwrap(value)
    if (node.type === 'Property' || node.type === 'SpreadElement') r.emit('return[{', node, '}]')
    else if (node.type === 'VariableDeclarator' && node.id.type !== 'Identifier') destructure(r, unit, node)
    else if (node.type === 'ExpressionStatement' && !bare) r.emit('return[(', node.expression, ')]')
    else if (unit.kind === 'statement') completing(r, node)
    else if (!bare) r.emit('return[void 0]')
    else if (bare.type === 'TSEnumDeclaration') r.emit('return[', () => enumValue(r, bare, '{}'), ']')
    else if (isClass(bare) && nameless) r.emit('return[', () => namelessClass(r, bare, valueName(unit)), ']')
    else if (isClass(bare) && (bare.id || bare.decorators.length > 0)) {
      r.emit('return[', () => classValue(r, bare, valueName(unit)), ']')
    } else
      r.emit(
        'return[',
        () => definition(r, value, bare.type === 'FunctionDeclaration' && bare.id ? bare.id.name : valueName(unit)),
        ']',
      )
  })
  r.emit('}')
}

/** Reaches the variables that a guard hands over, as properties. */
function accessClass(offers: readonly string[]): string {
  const accessors = offers.map((key, index) => {
    const name = quote(`$${key.slice(0, key.indexOf('@'))}`)
    if (!key.includes('@')) return ''
    return key.endsWith('=') ? `set ${name}(v){this.access(${index},v)}` : `get ${name}(){return this.access(${index})}`
  })
  return `class $m$A{constructor(access){this.access=access}${accessors.join('')}}`
}

/**
 * A newer body. That of a closure is made for each call, around the variables that its guard hands over:
 *
 *     () => (count += 2)    →    access => { const $m$e = new $m$A(access); return () => ($m$e.$count += 2) }
 */
function body(r: Rewriter, { node, name }: Located, offers: readonly string[] | undefined): void {
  const fn = node as FunctionNode
  const frame = r.analysis.scopes.frames.get(fn)!
  const thisIndex = offers?.indexOf('this') ?? -1
  // A method that has become an arrow field is still called with its `this`, and the reverse is handed it.
  const actsAsMethod = isFieldArrow(frame) && thisIndex < 0
  const isArrow = fn.type === 'ArrowFunctionExpression' && !actsAsMethod
  const home = `__proto__:${frame.uses.has('super') ? `$m$.home(${thisOwner(frame)!.member?.isStatic})` : 'null'}`
  const index = addSite(r, { id: fn.start, end: fn.end, kind: kindOf(fn), form: 'body' })
  const takesNewTarget = !isArrow && frame.uses.has('new.target') && !isMethodValue(fn, r.analysis.text)
  const opening = (): void => {
    r.emit(guard(r, index), takesNewTarget && 'const $m$w=$m$.takeNewTarget(new.target);')
    if (takesNewTarget) r.newTarget = '$m$w'
  }
  const rest = (): void => parametersAndBody(r, fn, { arrow: isArrow, opening })
  const self = fn.type === 'FunctionExpression' && fn.id ? frame.outside.find(fn.id.name) : undefined
  const value = (): void => {
    if (self && !(captureKey(self) in r.target.handed)) return r.emit('(', () => functionHead(r, fn), rest, ')')
    if (isMethodValue(fn, r.analysis.text) || actsAsMethod) r.emit(`({${home},`, () => methodHead(r, fn, name), rest)
    else r.emit(`({${literalKey(name)}:`, isArrow ? fn.async && 'async' : () => functionHead(r, fn, ''), rest)
    r.emit(`})[${quote(name)}]`)
  }
  if (!offers) return r.emit('return ', value)
  const handedOver = (key: string): string => (offers.includes(key) ? `$m$i(${offers.indexOf(key)})` : 'void 0')
  if (isArrow && frame.uses.has('new.target'))
    r.newTarget = `$m$e${r.target.key}.access(${offers.indexOf('new.target')})`
  if (isArrow && frame.uses.has('arguments')) {
    r.emit(
      accessClass(offers),
      `return $m$i=>{const $m$e${r.target.key}=new $m$A($m$i);return{${home},f(){return `,
      value,
    )
    return r.emit(`}}.f.apply(${handedOver('this')},${handedOver('arguments')})}`)
  }
  const made = (): void => r.emit(`($m$i){const $m$e${r.target.key}=new $m$A($m$i);return `, value, '}')
  r.emit(accessClass(offers), `const $m$f={${home},f`, made, '}.f;return ')
  if (thisIndex < 0 || !(frame.uses.has('this') || frame.uses.has('super'))) return r.emit('$m$f')
  const receiver = `access(${thisIndex})`
  r.emit(isArrow ? `access=>$m$f.call(${receiver},access)` : `access=>$m$f(access).bind(${receiver})`)
}

function initialiser(r: Rewriter, { node, owner }: Located): void {
  const isStatic = node.type === 'StaticBlock' || (isField(node) && node.static)
  const unit = findUnit(r.analysis.units, node.start)
  if (unit?.node === node) r.addParts(unit)
  r.emit(`return{__proto__:${owner ? `$m$.home(${isStatic})` : null},f(){`)
  r.block(() => {
    if (node.type === 'StaticBlock') statements(r, node.body, node.body[0]?.start ?? node.end - 1, node.end - 1)
    else if (isField(node)) r.emit('return ', () => fieldValue(r, node, '$m$.hostTable'))
    else r.node(node)
  })
  r.emit('}}.f')
}

function classPiece(r: Rewriter, piece: Piece, located: Located): void {
  const { node, owner } = located
  const member = node as T.MethodDefinition
  if (piece.type === 'construction') laterConstructor(r, node as T.Class, piece)
  else if (piece.type === 'initialiser') initialiser(r, located)
  else if (piece.type === 'heritage') r.emit('return()=>(', (node as T.Class).superClass, ')')
  else if (piece.type === 'key') r.emit('return(', member.key, ')')
  else if (piece.type === 'decorators') r.emit('return ', () => describeDecorators(r, owner!, member))
  else {
    // A private member is given under its name as a string.
    const spelled = member.key.type === 'PrivateIdentifier'
    r.emit(`return{__proto__:$m$.home(${member.static}),`)
    if (isField(node)) accessorPair(r, node, ',')
    else method(r, member, spelled ? keyName(member) : undefined)
    r.emit('}')
  }
}

function findUnit(units: readonly UnitNode[], id: number): UnitNode | undefined {
  for (const unit of units) {
    if (unit.id === id) return unit
    const part = unit.id < id && id < unit.end ? findUnit(unit.parts, id) : undefined
    if (part) return part
  }
  return undefined
}

/** The fragment is `$m$ => <the piece>`. */
export function fragmentCode(analysis: Analysis, request: FragmentRequest): ChunkCode {
  const { piece, key } = request
  const unit = piece.type === 'unit' ? findUnit(analysis.units, piece.id)! : undefined
  const located = unit ? { node: unit.node, name: '' } : locate(analysis, piece)
  const offers = piece.type === 'body' ? piece.offers : undefined
  const handed = Object.fromEntries(
    (offers ?? []).map((offer) => [offer, `$m$e${key}.$${offer.slice(0, offer.indexOf('@'))}`]),
  )
  const node: Node = located.node
  const r = createRewriter(analysis, {
    mode: 'fragment',
    key,
    // The class's own name is outside a piece of the class, and inside a unit that makes it.
    root: isClass(node) && !unit ? { start: node.start + 1, end: node.end } : node,
    natives: new Set(request.natives),
    inherited: new Map(request.inherited),
    open: request.open,
    checked: 'checked' in piece && piece.checked,
    hostOuter: request.outer,
    handed,
  })
  const strict =
    analysis.format === 'module' ||
    isStrict(analysis.program.body) ||
    (isFunction(node) && analysis.scopes.frames.get(node)!.strict)
  r.emit(`($m$=>{${strict ? '"use strict";' : ''}${r.prologue}$m$.ready($m$a);`)
  if (piece.type === 'unit') unitFunction(r, unit!, piece.nameless)
  else if (piece.type === 'body') body(r, located, offers)
  else classPiece(r, piece, located)
  r.emit(';', r.epilogue, '})')
  return r.finish()
}

/** The text that `toString` gives for a function or class: its source, without types. */
export function plainText(analysis: Analysis, id: number): string {
  const { node, holder } = locate(analysis, { type: 'text', id })
  const start =
    holder?.type === 'MethodDefinition' && holder.static ? afterStatic(analysis.text, holder) : holder?.start
  if (!analysis.typescript && !analysis.scopes.hasJsx) return analysis.text.slice(start ?? node.start, node.end)
  const r = createRewriter(analysis, { mode: 'plain', root: node })
  if (holder?.type === 'MethodDefinition') method(r, holder)
  else r.node(holder ?? node)
  return r.finish().code
}

function afterStatic(text: string, { start, end }: Node): number {
  const rest = text.slice(start + 'static'.length, end)
  return end - rest.trimStart().length
}
