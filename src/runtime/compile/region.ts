// Describes a stretch of code: its hash, what it reads, and the functions and classes that it makes.
import type * as T from 'oxc-parser'
import type { Region, Site } from '../shapes.ts'
import type { Analysis } from './analysis.ts'
import {
  callsBackAtOnce,
  eachChild,
  isClass,
  isErased,
  isFunction,
  keyName,
  memberPath,
  TYPE_KEYS,
  unwrap,
  type FunctionNode,
  type Node,
} from './ast.ts'
import { Hasher } from './hasher.ts'
import { jsxText } from './jsx-text.ts'
import { memberName } from './members.ts'
import type { Variable } from './scope.ts'
import { SetUps } from './set-ups.ts'
import { describe, entryLabelOf, labelsOf } from './site-keys.ts'
import { Traits } from './traits.ts'

/** Where a function or class stands. See `key` and `context` of a site. */
export interface Standing {
  key: string
  context: string
  transient?: boolean
}

export type DescribeSite = (node: FunctionNode | T.Class, standing: Standing, outside: RegionBuilder) => Site

const FLAGS = ['operator', 'kind', 'prefix', 'delegate', 'await'] as const
const FLAGGED = new Set(
  ['Binary', 'Logical', 'Unary', 'Update', 'Assignment', 'Yield'].map((name) => `${name}Expression`),
).add('VariableDeclaration').add('ForOfStatement') // prettier-ignore

/** What a formatter or a linter may have written in place of a node: a lone statement for its braces. */
function withoutBraces(node: Node): Node {
  const only = node.type === 'BlockStatement' && node.body.length === 1 ? node.body[0]! : undefined
  return only && !only.type.endsWith('Declaration') ? withoutBraces(only) : node
}

function isRootedInThis(wrapped: Node): boolean {
  const node = unwrap(wrapped)
  return node.type === 'MemberExpression' ? isRootedInThis(node.object) : node.type === 'ThisExpression'
}

export class RegionBuilder {
  readonly reads = new Set<string>()
  readonly setUps: SetUps
  readonly traits = new Traits()
  readonly assigns = new Set<string>()
  readonly locals = new Set<Variable>()
  readonly sites: Site[] = []
  /** Whether it assigns through `this`, or calls a method of something that `this` holds. */
  touchesThis = false
  /** In a static member or a literal's method, the path that `this` stands for. */
  thisName: string | undefined
  readonly #own = new Hasher()
  readonly #analysis: Analysis
  readonly #describeSite: DescribeSite
  #key = ''
  #context = ''

  constructor(analysis: Analysis, describeSite: DescribeSite) {
    this.#analysis = analysis
    this.#describeSite = describeSite
    this.setUps = new SetUps(analysis.scopes, (root) => this.#nameOf(root))
  }

  note(text: string): this {
    this.#own.add(text)
    return this
  }

  /** Takes in what another region reads and makes, but not its hash. */
  absorb(other: RegionBuilder): void {
    for (const read of other.reads) this.reads.add(read)
    for (const site of other.sites) this.sites.push(site)
  }

  get hash(): string {
    return this.#own.digest()
  }

  finish(): Region {
    const { hash, sites } = this
    const full = new Hasher().add(hash)
    for (const site of sites) full.add(site.fullHash)
    return {
      hash,
      fullHash: full.digest(),
      reads: [...this.reads],
      sites,
      lists: this.traits.lists,
      tries: this.traits.tries,
    }
  }

  /** Adds a node that stands under `key`. */
  add(node: Node | null | undefined, key = this.#key, context = this.#context): this {
    const outerKey = this.#key
    const outerContext = this.#context
    this.#key = key
    this.#context = context
    this.#visit(node ?? null)
    this.#key = outerKey
    this.#context = outerContext
    return this
  }

  #nameOf(node: Node): string | undefined {
    if (node.type === 'ThisExpression') return this.thisName
    const reference = this.#analysis.scopes.references.get(node)
    if (!reference) return undefined
    if (!reference.variable) return (node as { name?: string }).name
    if (reference.variable.binding === undefined) this.locals.add(reference.variable)
    return reference.variable.binding
  }

  /** Reads a path. A method sees the whole of its receiver, while `new` sees none of a class's statics. */
  #path(node: Node, use: 'read' | 'call' | 'new' | 'assign'): void {
    const { root, keys } = memberPath(node)
    for (const key of keys) this.#own.add(`.${key}`)
    this.touchesThis ||=
      (use === 'assign' || (use === 'call' && (keys.length > 1 || root.type !== 'ThisExpression'))) &&
      isRootedInThis(node)
    if (root.type !== 'Identifier' && !(root.type === 'ThisExpression' && this.thisName)) return this.#visit(root)
    this.#own.add(describe(root))
    const name = this.#nameOf(root)
    if (name === undefined) return
    const variable = this.#analysis.scopes.references.get(root)?.variable
    const viaNamespace = keys.length === 1 && variable?.kind === 'import' && this.#analysis.isNamespace(name)
    if (use === 'call' && !viaNamespace) keys.pop()
    if (use === 'new') keys.push('prototype')
    this.reads.add([name, ...keys].join('.'))
    if (use === 'assign' && variable) this.assigns.add([name, ...keys].join('.'))
  }

  #site(node: FunctionNode | T.Class, transient = false): void {
    const declared = node.type.endsWith('Declaration') ? node.id?.name : undefined
    this.#own.add(declared ?? 'site')
    this.sites.push(this.#describeSite(node, { key: declared ?? this.#key, context: this.#context, transient }, this))
  }

  #call(node: T.CallExpression | T.NewExpression): void {
    const callee = unwrap(node.callee)
    if (isFunction(callee)) this.#site(callee, true)
    else this.#path(callee, node.type === 'NewExpression' ? 'new' : 'call')
    const [outerKey, outerContext] = [this.#key, this.#context]
    let key: string | undefined
    node.arguments.forEach((argument, index) => {
      if (argument.type === 'Identifier' || argument.type === 'Literal') return this.#visit(argument)
      this.#key = key ??= `${outerKey}${outerKey && ' '}${describe(node)}`
      this.#context = `${outerContext}/${index}`
      if (isFunction(argument)) this.#site(argument, callsBackAtOnce(node))
      else this.#visit(argument)
    })
    this.#key = outerKey
    this.#context = outerContext
  }

  #branch(test: Node | null): string {
    if (!test) return 'default'
    return this.#analysis.text.slice(test.start, Math.min(test.end, test.start + 80))
  }

  readonly #child = (child: Node | null, key: string): void => {
    if (!TYPE_KEYS.has(key) && key !== 'decorators' && !(child && isErased(child))) this.#visit(child)
  }

  #visit(wrapped: Node | null): void {
    if (!wrapped) return void this.#own.add('')
    const node = withoutBraces(unwrap(wrapped))
    if (isFunction(node) || isClass(node)) return this.#site(node)
    if (node.type === 'TemplateLiteral' && node.expressions.length === 0) {
      return void this.#own
        .add('Literal')
        .add('string')
        .add(node.quasis[0]!.value.cooked ?? '')
        .add(')')
    }
    if (node.type === 'ThisExpression' && this.thisName) return this.#path(node, 'read')
    if (node.type === 'Identifier') return this.#path(node, 'read')
    if (node.type === 'JSXText') return void (jsxText(node.value) && this.#own.add(jsxText(node.value)))
    this.#own.add(node.type)
    this.traits.note(node)
    if (FLAGGED.has(node.type)) {
      for (const flag of FLAGS) this.#own.add(String((node as unknown as Record<string, unknown>)[flag] ?? ''))
    }
    if (!this.#special(node)) eachChild(node, this.#child)
    this.#own.add(')')
  }

  /** Handles the nodes that hold more than their children. Returns whether it has visited these. */
  #special(node: Node): boolean {
    switch (node.type) {
      case 'Literal':
        this.#own.add(typeof node.value).add('regex' in node ? node.raw! : String(node.value))
        return true
      case 'TemplateElement':
        this.#own.add(node.value.raw)
        return true
      case 'TaggedTemplateExpression':
        // A tag sees how the text is spelled.
        this.note(node.quasi.quasis[0]!.value.raw)
        return false
      case 'ForStatement':
        this.add(node.init).add(node.test).add(node.update).add(node.body)
        return true
      case 'JSXElement':
      case 'JSXFragment': {
        const factory = this.#nameOf(node)
        if (factory !== undefined) this.reads.add(factory)
        return false
      }
      case 'PrivateIdentifier':
        this.#own.add(node.name)
        this.reads.add(`#${node.name}`)
        return true
      case 'JSXIdentifier': {
        const name = this.note(node.name).#nameOf(node)
        if (name !== undefined) this.reads.add(name)
        return true
      }
      case 'MemberExpression':
        if (node.optional) this.#own.add('?')
        if (node.computed || node.property.type === 'PrivateIdentifier') return false
        for (let link: Node = node; link.type === 'MemberExpression'; link = link.object) this.note(`${link.optional}`)
        this.#path(node, 'read')
        return true
      case 'CallExpression':
      case 'NewExpression':
        if (node.type === 'CallExpression' && node.optional) this.#own.add('?')
        for (let link = node.callee as Node; link.type === 'MemberExpression'; link = link.object) {
          this.note(`${link.optional}`)
        }
        this.#call(node)
        return true
      case 'Property':
      case 'JSXAttribute': {
        const holder = node.type === 'Property' ? node : { key: node.name, computed: false, kind: 'init' }
        if (keyName(holder) === undefined) this.#visit(holder.key)
        const half = holder.kind === 'init' ? '' : `${holder.kind} `
        this.note(half + (keyName(holder) ?? ''))
        this.add(node.value, `${this.#key}.${half}${memberName(holder, this.#analysis.text)}`)
        return true
      }
      case 'VariableDeclarator':
        this.add(node.id).add(node.init, describe(node.id))
        return true
      case 'AssignmentExpression':
      case 'AssignmentPattern':
        this.#path(node.left, node.type === 'AssignmentPattern' ? 'read' : 'assign')
        this.add(node.right, describe(node.left))
        return true
      case 'UpdateExpression':
        this.#path(node.argument, 'assign')
        return true
      case 'Super':
        this.touchesThis = true
        return true
      case 'ObjectExpression': {
        const labels = labelsOf(node)
        for (const property of node.properties) this.add(property, this.#key, labels || this.#context)
        return true
      }
      case 'ArrayExpression': {
        // The entries of a table: `['open', () => …]`.
        const label = entryLabelOf(node)
        for (const element of node.elements) this.add(element, this.#key, label || this.#context)
        return true
      }
      case 'ReturnStatement':
        this.add(node.argument, 'return')
        return true
      case 'ExpressionStatement':
        this.setUps.add(node.expression)
        this.add(node.expression, '')
        return true
      case 'IfStatement':
      case 'ConditionalExpression': {
        const test = this.#branch(node.test)
        this.add(node.test).add(node.consequent, this.#key, test).add(node.alternate, this.#key, `!${test}`)
        return true
      }
      case 'SwitchCase':
        this.add(node.test)
        for (const statement of node.consequent) this.add(statement, this.#key, this.#branch(node.test))
        return true
      default:
        return false
    }
  }

  /** Adds the body of an arrow that has no braces. */
  addResult(node: Node): void {
    this.setUps.add(node)
    this.note('ReturnStatement').add(node, 'return').note(')')
  }

  addHeritage(node: Node): this {
    this.#path(node, 'new')
    return this
  }
}
