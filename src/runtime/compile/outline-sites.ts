// Describes the functions and classes of a text for the planner.
import type * as T from 'oxc-parser'
import type { ClassShape, FunctionShape, MemberShape, Site } from '../shapes.ts'
import type { Analysis } from './analysis.ts'
import {
  isClass,
  isMethodValue,
  keyName,
  kindOf,
  lengthOf,
  parametersOf,
  patternOf,
  type FunctionNode,
  type Member,
  type Node,
} from './ast.ts'
import { Hasher } from './hasher.ts'
import {
  constructionId,
  constructorOf,
  decoratorsOf,
  isField,
  layoutOf,
  memberKey,
  memberName,
  membersOf,
  storageOf,
} from './members.ts'
import { RegionBuilder, type Standing } from './region.ts'
import { captureKey, isFieldArrow, thisOwner, type Frame } from './scope.ts'
import { stepsOf } from './steps.ts'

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

export class SiteOutliner {
  readonly #analysis: Analysis
  /** The label of the definition being described. */
  label = ''
  /** The static members that are units of their own. */
  readonly parts = new Set<Node>()
  /** For the methods of a top-level literal, and static ones of a top-level class, what `this` usually is. */
  readonly thisNames = new Map<Node, string>()

  constructor(analysis: Analysis) {
    this.#analysis = analysis
  }

  region(): RegionBuilder {
    return new RegionBuilder(this.#analysis, this.site)
  }

  readonly site = (node: FunctionNode | T.Class, standing: Standing, outside: RegionBuilder): Site => {
    const outer = this.label
    if (standing.key) this.label = `${outer}${standing.key.startsWith('.') || !outer ? '' : ' > '}${standing.key}`
    else this.label ||= 'a function'
    const site = isClass(node) ? this.#class(node, standing, outside) : this.#function(node, standing, outside)
    this.label = outer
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
    const region = this.region()
    region.thisName = this.thisNames.get(node)
    this.#body(node, region)
    if (transient) outside.setUps.absorb(region.setUps)
    for (const variable of frame.captures.keys()) outside.locals.add(variable)
    const isMethod = isMethodValue(node, this.#analysis.text)
    const isConstructor =
      node.type !== 'ArrowFunctionExpression' && !isMethod && frame.depth === 1 && frame.uses.has('this')
    return {
      type: 'function',
      id: node.start,
      end: node.end,
      key,
      context,
      label: this.label,
      form: node.type === 'ArrowFunctionExpression' ? 'arrow' : isMethod ? 'method' : 'function',
      kind: kindOf(node),
      transient: transient === true,
      ownName: node.id?.name,
      touchesThis: region.touchesThis,
      setsUpParameter: region.setUps.hasParameter,
      writes: [...new Set([...region.assigns, ...region.setUps.subjects])],
      remembers: region.traits.remembers(this.#analysis.scopes, frame),
      steps: isConstructor ? stepsOf(this.#analysis, node, () => this.region()) : undefined,
      captures: capturesOf(frame),
      ...this.#signature(node),
      ...region.finish(),
    }
  }

  #decorators(decorators: readonly T.Decorator[], into: RegionBuilder, key: string): string {
    if (decorators.length === 0) return ''
    const region = this.region()
    for (const { expression } of decorators) region.add(expression, `@${key}`)
    into.absorb(region)
    return region.hash
  }

  #member(member: Member, inside: RegionBuilder, construction: RegionBuilder, outside: RegionBuilder): MemberShape {
    const { text } = this.#analysis
    const { start: id, end } = member
    const value = this.region()
    if (member.type === 'StaticBlock') {
      if (!this.parts.has(member)) inside.absorb(value.add(member))
      const { hash } = value
      const key = `static ${hash}`
      return { id, end, key, name: '', kind: 'block', isStatic: true, computed: false, hash, decorators: '', reads: [] }
    }
    const key = memberKey(member, text)
    const name = memberName(member, text)
    const computed = keyName(member) === undefined
    const around = this.region()
    const decorators = this.#decorators(decoratorsOf(member), around, key)
    if (computed) around.add(member.key, `[${key}]`)
    inside.absorb(around)
    for (const read of around.reads) outside.reads.add(read)
    const shape = { id, end, key, name, isStatic: member.static, computed, decorators }
    if (!isField(member)) {
      const outer = this.label
      this.label = `${outer}${computed ? '' : '.'}${name}`
      inside.sites.push(this.#function(member.value, { key: `member ${key}`, context: '' }, outside))
      this.label = outer
      return { ...shape, kind: member.kind as 'method', hash: '', reads: [], site: member.value.start }
    }
    if (!this.parts.has(member)) (member.static ? inside : construction).absorb(value.add(member.value, `.${name}`))
    const kind = member.type === 'AccessorProperty' ? 'accessor' : 'field'
    const leavesNothing = member.declare || (!member.value && !this.#analysis.defineFields && name[0] !== '#')
    const hash = leavesNothing ? '' : value.hash
    if (!member.static) construction.note(key).note(kind).note(hash).note(decorators)
    const storage = kind === 'accessor' ? storageOf(member, text) : undefined
    return { ...shape, kind, hash, storage, isBare: !member.value, reads: [...value.reads] }
  }

  #class(node: T.Class, { key, context }: Standing, outside: RegionBuilder): ClassShape {
    const [inside, construction, head] = [this.region(), this.region(), this.region()]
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
      label: `${this.label}.constructor`,
      form: 'constructor',
      kind: 'sync',
      transient: false,
      captures: usesNewTarget ? ['own new.target'] : [],
      ...this.#signature(constructor),
      ...construction.finish(),
    })
    const parameters = new Hasher()
    for (const parameter of constructor?.params ?? []) parameters.add(this.region().add(patternOf(parameter)).hash)
    inside.note(heritage).note(decorators)
    for (const member of members) inside.note(member.key).note(member.kind).note(member.hash).note(member.decorators)
    return {
      type: 'class',
      id: node.start,
      end: node.end,
      key,
      context,
      label: this.label,
      captures: frames(membersOf(node).map((member) => (member.type === 'MethodDefinition' ? member.value : member))),
      heritage,
      decorators,
      members,
      layout: layoutOf(node, this.#analysis.defineFields),
      construction: id,
      parameterHash: parameters.digest(),
      steps: constructor ? stepsOf(this.#analysis, constructor, () => this.region()) : [],
      assignsFields: !this.#analysis.defineFields,
      ownName: node.id?.name,
      ...inside.finish(),
    }
  }
}
