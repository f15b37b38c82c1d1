// A class stays a real class. It gains a record in the kernel, and a way to evaluate later members in its scope.
import type * as T from 'oxc-parser'
import { isAnonymous, isErased, keyName, type Field, type Member } from '../ast.ts'
import { constructorOf, isDecorated, memberKey, membersOf, parameterProperties } from '../members.ts'
import { captureKey, isWritable } from '../scope.ts'
import { addConstructorSite, firstConstructor } from './constructors.ts'
import { describeDecorators, isDecoratedPrivateMethod } from './decorators.ts'
import {
  addedInitialisers,
  fieldValue,
  hasDecoratedMethods,
  leavesNothing,
  privateNameOf,
  usesStandardDecorators,
} from './fields.ts'
import { guarded } from './functions.ts'
import { tableOf } from './guards.ts'
import { codeOf, isOutsideRoot } from './names.ts'
import { literalKey, quote, type Rewriter, type Rewrites } from './rewriter.ts'
import { marked, statements } from './statements.ts'

/** How many variables around a class are listed as reachable, beyond those that it uses. */
const NEARBY = 64

function writeKey(r: Rewriter, member: T.MethodDefinition | Field): void {
  if (!member.computed) return r.out.copy(member.key.start, member.key.end)
  // A key is evaluated before the class has a record, so functions in it belong to the code around the class.
  const { host } = r
  r.host = host?.outer
  r.emit('[', member.key, ']')
  r.host = host
}

export function method(r: Rewriter, member: T.MethodDefinition, spelledAs?: string): void {
  const { kind, value } = member
  const half = kind === 'get' || kind === 'set' ? `${kind} ` : ''
  r.out.writeFor(member.start, `${half}${value.async ? 'async ' : ''}${value.generator ? '*' : ''}`)
  if (spelledAs) r.emit(quote(spelledAs))
  else writeKey(r, member)
  guarded(r, value, 'method')
}

function decoratedPrivateMethod(r: Rewriter, member: T.MethodDefinition): void {
  const value = `$m$.decoratedMember(${tableOf(r)},${quote(memberKey(member, r.analysis.text))})`
  const name = keyName(member)!
  if (member.kind === 'set') r.emit(`set ${name}(v){${value}.call(this,v)}`)
  else r.emit(`get ${name}(){return ${value}${member.kind === 'get' ? '.call(this)' : ''}}`)
}

/** `accessor size` → `get size() { return this.#storage } set size(v) { this.#storage = v }` */
export function accessorPair(r: Rewriter, field: Field, separator: string, prefix = ''): void {
  const storage = privateNameOf(r, field)!
  const key = (): void => writeKey(r, field)
  r.emit(`${prefix}get `, key, `(){return this.${storage}}${separator}${prefix}set `, key, `(v){this.${storage}=v}`)
}

/**
 * Once the fields have been edited, a newer constructor sets them, and the first initialisers must not run.
 *
 *     size = 0    →    size = $m$g1 !== true && $m$k0.laterFields ? void 0 : 0
 */
function field(r: Rewriter, member: Field, site: number): void {
  if (leavesNothing(r, member)) return
  const table = tableOf(r)
  const prefix = member.static ? 'static ' : ''
  const privateName = privateNameOf(r, member)
  const name = privateName ? undefined : keyName(member)
  // The newer version may have no such field, and then the value that a superclass set must stand.
  const placeholder = name !== undefined && r.host!.node.superClass ? `$m$.own(this,${quote(name)})` : 'void 0'
  const superseded = r.plain || member.static ? '' : `$m$g${site}!==true&&${table}.laterFields?${placeholder}:`
  const decorated = usesStandardDecorators(r, member)
  const keepsName = member.value && isAnonymous(member.value) && !decorated && member.type !== 'AccessorProperty'
  const value = (): void => marked(r, member, () => fieldValue(r, member, table))
  if (member.type === 'AccessorProperty') accessorPair(r, member, ' ', prefix)
  if (!r.analysis.defineFields && !member.static) return r.emit(privateName && `${privateName};`)
  r.out.writeFor(member.start, prefix)
  if (privateName) r.emit(privateName)
  else writeKey(r, member)
  if (keepsName) r.emit(' = ', member.value)
  else if (member.value || decorated) r.emit(` = ${superseded}`, value)
  r.emit(';', decorated && `${prefix}#$m$${member.start}=${superseded}${addedInitialisers(r, table, member)};`)
}

function staticBlock(r: Rewriter, member: T.StaticBlock): void {
  const part = r.parts.get(member)
  const start = member.body[0]?.start ?? member.end - 1
  r.emit('static {', part && `const $m$q=$m$.part(${part.id});`)
  r.block(() => statements(r, member.body, start, member.end - 1))
  r.emit(part && ';$m$.done($m$q)', '}')
}

function writeMember(r: Rewriter, node: T.Class, member: Member, site: number): void {
  r.out.catchUp(member.type === 'StaticBlock' ? member.start : member.key.start)
  if (member.type === 'StaticBlock') staticBlock(r, member)
  else if (member.type !== 'MethodDefinition') field(r, member as Field, site)
  else if (member.kind === 'constructor') firstConstructor(r, node, site)
  else {
    r.emit(member.static && 'static ')
    if (isDecoratedPrivateMethod(r, member)) decoratedPrivateMethod(r, member)
    else method(r, member)
  }
}

/** The variables of enclosing functions that code evaluated in this class's scope can name. */
function outerOf(r: Rewriter, node: T.Class): Record<string, string> {
  const { frames, around } = r.analysis.scopes
  const used = membersOf(node).flatMap((member) => [
    ...(frames.get(member.type === 'MethodDefinition' ? member.value : member)?.captures.keys() ?? []),
  ])
  const supplied = { ...r.target.hostOuter, ...r.target.handed }
  const outer: Record<string, string> = {}
  for (const variable of new Set([...used, ...around.get(node)!.nearbyLocals(NEARBY)])) {
    const key = captureKey(variable)
    const isSupplied = r.target.mode === 'fragment' && isOutsideRoot(r, variable) && variable.scope.node !== node
    if (isSupplied && !(key in supplied)) continue
    outer[key] = codeOf(r, variable.name, variable)
    if (isSupplied ? `${key}=` in supplied : isWritable(variable)) outer[`${key}=`] = outer[key]
  }
  if (node.type === 'ClassExpression' && node.id)
    outer[`${node.id.name}@${around.get(node)!.frame?.depth ?? 0}`] = node.id.name
  return outer
}

/**
 *     class A { … }    →    class A { static { $m$k0 = $m$.openClass(0, this, $m$c => eval($m$c)) } … }
 *
 * With `binding`, a decorator may replace the class, so the class has no name of its own and sets that variable.
 */
function classBody(r: Rewriter, node: T.Class, binding?: { code?: string; name: string }): void {
  const [outerHost, outerSuper] = [r.host, r.afterSuper]
  r.out.writeFor(node.start, `class ${binding ? '' : (node.id?.name ?? '')}`)
  r.emit(node.superClass && ' extends ', node.superClass, ' {')
  const index = r.classes.push({ id: node.start, end: node.end, outer: r.plain ? {} : outerOf(r, node) }) - 1
  const table = `$m$k${index}`
  const decorated = !r.plain && isDecorated(node)
  const legacy = r.analysis.settings.experimentalDecorators
  const decorate = (): void => {
    r.out.writeFor(node.start, `${binding?.code ? `${binding.code}=` : ''}$m$.decorate(${table},`)
    r.emit(() => describeDecorators(r, node), ');')
  }
  if (!r.plain) r.declare(table)
  r.host = { index, node, outer: outerHost }
  r.afterSuper = undefined
  const site = r.plain ? -1 : addConstructorSite(r, node, 'constructor')
  if (!r.plain) {
    const name = binding ? `,${quote(binding.name)}` : ''
    r.emit(`static{${table}=$m$.openClass(${index},this,$m$c=>eval($m$c)${name});`)
    r.emit(binding?.code && `${binding.code}=this;`, decorated && !legacy && decorate, '}')
  }
  if (r.analysis.defineFields) {
    if (hasDecoratedMethods(r, node))
      r.emit(`#$m$0=$m$g${site}!==true&&${table}.laterFields||${addedInitialisers(r, table)};`)
    for (const name of parameterProperties(node)) r.emit(`${name};`)
  }
  if (!constructorOf(node)) firstConstructor(r, node, site)
  let position = node.body.start + 1
  for (const member of node.body.body) {
    r.out.copy(position, member.start)
    position = member.end
    if (!isErased(member)) writeMember(r, node, member as Member, site)
  }
  r.out.copy(position, node.end - 1)
  r.emit(decorated && 'static{', decorated && (legacy ? decorate : `$m$.finishClass(${table})`), decorated && '}', '}')
  r.host = outerHost
  r.afterSuper = outerSuper
}

function isReplaceable(r: Rewriter, node: T.Class): boolean {
  return !r.plain && node.decorators.length > 0
}

/** A class as an expression, also one that is declared. */
export function classValue(r: Rewriter, node: T.Class, name = node.id?.name): void {
  if (!isReplaceable(r, node)) return classBody(r, node)
  const declares = node.type === 'ClassDeclaration' && node.id
  const variable = declares ? r.analysis.scopes.around.get(node)!.find(node.id!.name) : undefined
  const binding = variable && { code: codeOf(r, variable.name, variable), name: variable.name }
  const [before, after] = !node.id && name ? [`{${literalKey(name)}:`, `}[${quote(name)}]`] : ['', '']
  r.emit(`$m$.decorated(${before}`, () => classBody(r, node, binding), `${after})`)
}

/** A class in which its own name means the variable around it. */
export function namelessClass(r: Rewriter, node: T.Class, name: string): void {
  const { around, references } = r.analysis.scopes
  const outer = around.get(node)!.find(name)
  for (const { variable } of references.values()) {
    if (variable?.kind === 'self' && variable.scope.node === node) r.renamed.set(variable, codeOf(r, name, outer))
  }
  classBody(r, node, { name })
}

export const classRewrites: Rewrites = {
  ClassExpression: (r, node) => classValue(r, node),
  ClassDeclaration(r, node) {
    if (!node.id || !isReplaceable(r, node)) return classValue(r, node)
    r.emit(`let ${node.id.name};${node.id.name}=`, () => classValue(r, node), ';')
  },
}
