// Describes a text for the planner: its units, and the functions and classes in them.
import type * as T from 'oxc-parser'
import { DEFAULT_LOCAL } from '../shapes.ts'
import type { ClassShape, FunctionShape, MemberShape, Outline, Site, UnitShape } from '../shapes.ts'
import type { Analysis } from './analysis.ts'
import { isClass, keyName, kindOf, lengthOf, parametersOf, patternOf, unwrap } from './ast.ts'
import type { FunctionNode, Member, Node } from './ast.ts'
import { Hasher } from './hasher.ts'
import { constructionId, constructorOf, decoratorsOf, isField, layoutOf } from './members.ts'
import { memberKey, memberName, membersOf, storageOf } from './members.ts'
import { RegionBuilder, type Standing } from './region.ts'
import { captureKey, isFieldArrow, thisOwner, type Frame } from './scope.ts'
import { stepsOf } from './steps.ts'
import type { UnitNode } from './units.ts'

function capturesOf(frame: Frame): string[] {
  const captures: string[] = []
  for (const [variable, written] of frame.captures) {
    // A function's own name can always be supplied.
    if (variable.scope.node !== frame.node) captures.push(captureKey(variable) + (written ? '=' : ''))
  }
  const isArrow = frame.node.type === 'ArrowFunctionExpression'
  for (const use of frame.uses) {
    if (use === 'super' && !thisOwner(frame)?.member) captures.push('super')
    else if (isArrow)
      captures.push(use !== 'super' && use !== 'this' ? use : isFieldArrow(frame) ? 'field this' : 'this')
    else if (use === 'new.target') captures.push('own new.target')
    else if (use === 'this' && !frame.member) captures.push('own this')
  }
  return captures
}

function isAlias(wrapped: Node): boolean {
  const node = unwrap(wrapped)
  switch (node.type) {
    case 'Identifier':
    case 'Literal':
    case 'TSQualifiedName':
    case 'TSExternalModuleReference':
      return !('regex' in node)
    case 'MemberExpression':
      return isAlias(node.object)
    case 'ChainExpression':
      return isAlias(node.expression)
    case 'ConditionalExpression':
      return isAlias(node.consequent) && isAlias(node.alternate)
    case 'LogicalExpression':
      return isAlias(node.left) && isAlias(node.right)
    case 'CallExpression':
      return node.callee.type === 'Identifier' && node.callee.name === 'require'
    default:
      return false
  }
}

function mayBeNew(wrapped: Node): boolean {
  const node = unwrap(wrapped)
  if (node.type === 'ConditionalExpression') return mayBeNew(node.consequent) || mayBeNew(node.alternate)
  if (node.type === 'LogicalExpression') return mayBeNew(node.left) || mayBeNew(node.right)
  return node.type === 'ArrayExpression' || node.type === 'ObjectExpression' || node.type === 'NewExpression'
}

class Outliner {
  readonly #analysis: Analysis
  /** The label of the definition being described. */
  #label = ''
  /** The static members that are units of their own. */
  readonly #parts = new Set<Node>()
  /** For the methods of a top-level literal, and static ones of a top-level class, what `this` usually is. */
  readonly #thisNames = new Map<Node, string>()

  constructor(analysis: Analysis) {
    this.#analysis = analysis
  }

  #region(): RegionBuilder {
    return new RegionBuilder(this.#analysis, this.#site)
  }

  readonly #site = (node: FunctionNode | T.Class, standing: Standing, outside: RegionBuilder): Site => {
    const outer = this.#label
    if (standing.key) this.#label = `${outer}${standing.key.startsWith('.') || !outer ? '' : ' > '}${standing.key}`
    else this.#label ||= 'a function'
    const site = isClass(node) ? this.#class(node, standing, outside) : this.#function(node, standing, outside)
    this.#label = outer
    return site
  }

  #body(node: FunctionNode, region: RegionBuilder): void {
    region.note(kindOf(node)).note(node.type === 'ArrowFunctionExpression' ? 'arrow' : '')
    for (const parameter of parametersOf(node)) region.add(parameter, '')
    if (node.body!.type === 'BlockStatement') region.add(node.body, '')
    else region.addResult(node.body!)
  }

  #signature(node: FunctionNode | undefined): Pick<FunctionShape, 'length' | 'parameters' | 'hasRest'> {
    const patterns = node ? parametersOf(node).map(patternOf) : []
    const parameters = patterns.map((pattern) => {
      const bare = pattern.type === 'AssignmentPattern' ? pattern.left : pattern
      const named = bare.type === 'RestElement' ? bare.argument : bare
      return named.type === 'Identifier' ? named.name : null
    })
    return { length: node ? lengthOf(node) : 0, parameters, hasRest: patterns.at(-1)?.type === 'RestElement' }
  }

  #function(node: FunctionNode, { key, context, transient }: Standing, outside: RegionBuilder): FunctionShape {
    const frame = this.#analysis.scopes.frames.get(node)!
    const region = this.#region()
    region.thisName = this.#thisNames.get(node)
    this.#body(node, region)
    if (transient) for (const name of region.setsUp) outside.setsUp.add(name)
    if (transient) for (const path of region.setsUpBy) outside.setsUpBy.add(path)
    for (const variable of frame.captures.keys()) outside.locals.add(variable)
    const isMethod = node.type === 'FunctionExpression' && '(<'.includes(this.#analysis.text[node.start]!)
    const isConstructor =
      node.type !== 'ArrowFunctionExpression' && !isMethod && frame.depth === 1 && frame.uses.has('this')
    return {
      type: 'function',
      id: node.start,
      end: node.end,
      key,
      context,
      label: this.#label,
      form: node.type === 'ArrowFunctionExpression' ? 'arrow' : isMethod ? 'method' : 'function',
      kind: kindOf(node),
      transient: transient === true,
      ownName: node.id?.name,
      touchesThis: region.touchesThis,
      setsUpParameter: [...region.setsUpLocals].some(({ kind }) => kind === 'parameter'),
      steps: isConstructor ? stepsOf(this.#analysis, node, () => this.#region()) : undefined,
      captures: capturesOf(frame),
      ...this.#signature(node),
      ...region.finish(),
    }
  }

  #decorators(decorators: readonly T.Decorator[], into: RegionBuilder, key: string): string {
    if (decorators.length === 0) return ''
    const region = this.#region()
    for (const { expression } of decorators) region.add(expression, `@${key}`)
    into.absorb(region)
    return region.hash
  }

  #member(member: Member, inside: RegionBuilder, construction: RegionBuilder, outside: RegionBuilder): MemberShape {
    const { text } = this.#analysis
    const { start: id, end } = member
    const value = this.#region()
    if (member.type === 'StaticBlock') {
      if (!this.#parts.has(member)) inside.absorb(value.add(member))
      const { hash } = value
      const key = `static ${hash}`
      return { id, end, key, name: '', kind: 'block', isStatic: true, computed: false, hash, decorators: '', reads: [] }
    }
    const key = memberKey(member, text)
    const name = memberName(member, text)
    const computed = keyName(member) === undefined
    const around = this.#region()
    const decorators = this.#decorators(decoratorsOf(member), around, key)
    if (computed) around.add(member.key, `[${key}]`)
    inside.absorb(around)
    for (const read of around.reads) outside.reads.add(read)
    const shape = { id, end, key, name, isStatic: member.static, computed, decorators }
    if (!isField(member)) {
      const outer = this.#label
      this.#label = `${outer}${computed ? '' : '.'}${name}`
      inside.sites.push(this.#function(member.value, { key: `member ${key}`, context: '' }, outside))
      this.#label = outer
      return { ...shape, kind: member.kind as 'method', hash: '', reads: [], site: member.value.start }
    }
    if (!this.#parts.has(member)) (member.static ? inside : construction).absorb(value.add(member.value, `.${name}`))
    const kind = member.type === 'AccessorProperty' ? 'accessor' : 'field'
    const leavesNothing = member.declare || (!member.value && !this.#analysis.defineFields && name[0] !== '#')
    const hash = leavesNothing ? '' : value.hash
    if (!member.static) construction.note(key).note(kind).note(hash).note(decorators)
    const storage = kind === 'accessor' ? storageOf(member, text) : undefined
    return { ...shape, kind, hash, storage, isBare: !member.value, reads: [...value.reads] }
  }

  #class(node: T.Class, { key, context }: Standing, outside: RegionBuilder): ClassShape {
    const [inside, construction, head] = [this.#region(), this.#region(), this.#region()]
    const heritage = node.superClass ? head.addHeritage(node.superClass).hash : ''
    const constructor = constructorOf(node)
    const constructorDecorators = constructor?.params.flatMap((it) => ('decorators' in it ? (it.decorators ?? []) : []))
    const decorators = this.#decorators([...node.decorators, ...(constructorDecorators ?? [])], head, 'class')
    inside.absorb(head)
    for (const read of head.reads) outside.reads.add(read)
    const methods = node.body.body.filter(
      (it): it is T.MethodDefinition => it.type === 'MethodDefinition' && it.value.body !== null,
    )
    // Of two methods with one name, only the later exists.
    const last = new Set<Node>(new Map(methods.map((it) => [memberKey(it, this.#analysis.text), it])).values())
    const others = membersOf(node).filter(
      (it) => it.type !== 'MethodDefinition' || (it.kind !== 'constructor' && last.has(it)),
    )
    const members = others.map((member) => this.#member(member, inside, construction, outside))
    construction.note(heritage && 'derived').note(members.some((member) => member.decorators) ? 'decorated' : '')
    if (constructor) this.#body(constructor, construction)
    const frames = (nodes: (Node | undefined)[]): string[] => {
      const all = nodes.flatMap((it) => (it && this.#analysis.scopes.frames.get(it)) ?? [])
      return [...new Set(all.flatMap(capturesOf))].filter((capture) => capture.includes('@'))
    }
    const id = constructionId(node)
    const usesNewTarget = constructor && this.#analysis.scopes.frames.get(constructor)!.uses.has('new.target')
    inside.sites.push({
      type: 'function',
      id,
      end: constructor?.end ?? id,
      key: 'member constructor',
      context: '',
      label: `${this.#label}.constructor`,
      form: 'constructor',
      kind: 'sync',
      transient: false,
      captures: usesNewTarget ? ['own new.target'] : [],
      ...this.#signature(constructor),
      ...construction.finish(),
    })
    const parameters = new Hasher()
    for (const parameter of constructor?.params ?? []) parameters.add(this.#region().add(patternOf(parameter)).hash)
    inside.note(heritage).note(decorators)
    for (const member of members) inside.note(member.key).note(member.kind).note(member.hash).note(member.decorators)
    return {
      type: 'class',
      id: node.start,
      end: node.end,
      key,
      context,
      label: this.#label,
      captures: frames(membersOf(node).map((member) => (member.type === 'MethodDefinition' ? member.value : member))),
      heritage,
      decorators,
      members,
      layout: layoutOf(node, this.#analysis.defineFields),
      construction: id,
      parameterHash: parameters.digest(),
      steps: constructor ? stepsOf(this.#analysis, constructor, () => this.#region()) : [],
      assignsFields: !this.#analysis.defineFields,
      ownName: node.id?.name,
      ...inside.finish(),
    }
  }

  unit(unit: UnitNode, holder?: string, thisName?: string): UnitShape {
    const { node, value, parts: partNodes, ...described } = unit
    if (unit.kind === 'class') for (const part of partNodes) this.#parts.add(part.node)
    const path = unit.names[0] ?? (unit.property === undefined ? undefined : holder && `${holder}.${unit.property}`)
    const bare = value && unwrap(value)
    if (holder && bare?.type === 'FunctionExpression') this.#thisNames.set(bare, holder)
    for (const member of path && bare && isClass(bare) ? bare.body.body : []) {
      if (member.type === 'MethodDefinition' && member.static) this.#thisNames.set(member.value, path!)
    }
    const parts = partNodes.map((part) => this.unit(part, path, unit.kind === 'class' ? path : thisName))
    const region = this.#region()
    region.thisName = thisName
    this.#label = unit.kind === 'statement' ? '' : unit.label
    if (unit.kind === 'statement' || unit.kind === 'spread') region.add(node)
    else if (unit.kind === 'function' || unit.kind === 'class') {
      region.sites.push(this.#site(unwrap(value!) as FunctionNode, { key: '', context: '' }, region))
    } else if (unit.kind !== 'literal' && unit.kind !== 'namespace') {
      if (node.type === 'VariableDeclarator' && node.id.type !== 'Identifier') region.add(node.id)
      region.add(value)
      if (unit.kind === 'enum' || node.type === 'VariableDeclarator') {
        for (const name of unit.names) region.reads.delete(name)
      }
    }
    // A class inherits its superclass's statics as well.
    if (unit.kind === 'class') for (const read of [...region.reads]) region.reads.add(read.replace(/\.prototype$/, ''))
    if (unit.target && unit.target[0] !== 'module' && unit.target[0] !== 'exports') {
      region.reads.add([...unit.target.slice(0, -1), 'prototype'].join('.'))
      region.setsUp.add(unit.target.join('.'))
    }
    const awaits = this.#analysis.scopes.awaits.some((position) => position >= node.start && position < node.end)
    const expression = node.type === 'ExpressionStatement' ? unwrap(node.expression) : undefined
    const given = value ?? (expression?.type === 'AssignmentExpression' ? expression.right : undefined)
    const alias = given !== undefined && isAlias(given)
    const assigns = unit.kind === 'statement' ? [...region.assigns] : []
    return {
      ...described,
      ...region.finish(),
      parts,
      awaits,
      alias,
      setsUp: [...region.setsUp],
      setsUpBy: [...region.setsUpBy],
      passes: [...region.passes],
      makesObjects: given !== undefined && mayBeNew(given),
      assigns,
    }
  }
}

export function outlineOf(analysis: Analysis): Outline {
  const outliner = new Outliner(analysis)
  const { format, links, declarations } = analysis
  const units = analysis.units.map((unit) => outliner.unit(unit))
  const exported = format === 'module' ? links.exports.find(({ as }) => as === 'default')?.local : 'module.exports'
  const alias = units.find(({ key, kind }) => (key === DEFAULT_LOCAL || key === 'module.exports') && kind === 'value')
  const defined = alias?.alias && alias.reads.length === 1 ? alias.reads[0] : exported
  for (const unit of units) if (unit.key === defined) unit.isDefault = true
  return { format, links, declarations, units }
}
