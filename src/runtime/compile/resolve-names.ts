// Finds what each name in a text refers to.
import type * as T from 'oxc-parser'
import { DEFAULT_LOCAL, type Outline } from '../shapes.ts'
import {
  boundNames,
  eachChild,
  isErased,
  isFunction,
  memberPath,
  parametersOf,
  TYPE_KEYS,
  unwrap,
  type Field,
  type FunctionNode,
  type Identifier,
  type Node,
} from './ast.ts'
import { declarationOf, enumMemberName, exportedBy, isIntrinsic, isStrict } from './declarations.ts'
import { decoratorsOf, membersOf } from './members.ts'
import type { Parsed } from './parse.ts'
import { isLocal, Scope, thisOwner, type Frame, type Reference, type Scopes, type Variable } from './scope.ts'
import { waitingLoopsIn } from './waiting-loops.ts'

interface Use extends Reference {
  name: string
  scope: Scope
  position: number
}

class Resolver {
  readonly scopes: Scopes
  readonly #parsed: Parsed
  readonly #uses: Use[] = []
  /** The exported variables of each namespace, which all its blocks share. */
  readonly #namespaces = new Map<string, { exports: Map<string, Variable>; blocks: Scope[] }>()
  #scope: Scope
  #strict: boolean

  constructor(parsed: Parsed, declared: Outline['declarations']) {
    this.#parsed = parsed
    const module = (this.#scope = new Scope(undefined, undefined, parsed.program, true))
    module.prefix = ''
    this.#strict = parsed.format === 'module' || isStrict(parsed.program.body)
    this.scopes = {
      module,
      references: new Map(),
      frames: new Map(),
      around: new Map(),
      moduleThis: new Set(),
      awaits: [],
      waitingLoops: new Map(),
      hasJsx: false,
      hasEval: false,
    }
    this.#children(parsed.program)
    for (const [name, kind] of declared) module.declare(name, kind)
    for (const { exports, blocks } of this.#namespaces.values()) {
      for (const { variables } of blocks) {
        for (const [name, variable] of exports) if (!variables.has(name)) variables.set(name, variable)
      }
    }
    for (const use of this.#uses) this.#resolve(use)
  }

  #resolve(use: Use): void {
    const variable = (use.variable = use.scope.find(use.name))
    let { frame } = use.scope
    if (use.name === 'arguments' && !variable) return this.#usePseudo('arguments', frame)
    if (!variable) return void (this.scopes.hasEval ||= use.name === 'eval')
    variable.uses++
    variable.isAssigned ||= use.write
    if (!isLocal(variable)) return
    for (; frame && frame !== variable.scope.frame; frame = frame.parent) {
      variable.captured = true
      frame.captures.set(variable, use.write || frame.captures.get(variable) === true)
    }
  }

  #usePseudo(name: string, frame: Frame | undefined): void {
    const owner = thisOwner(frame)
    if (!owner) return
    if (owner !== frame && name !== 'arguments' && name !== 'new.target') owner.sharesThis = true
    for (; frame !== owner; frame = frame!.parent) frame!.uses.add(name)
    owner.uses.add(name)
  }

  #use(node: Node, name: string, write = false, callee = false): void {
    const use = { name, scope: this.#scope, position: node.start, variable: undefined, write, callee }
    this.#uses.push(use)
    this.scopes.references.set(node, use)
  }

  #within(scope: Scope, visit: () => void): void {
    const outer = this.#scope
    this.#scope = scope
    visit()
    this.#scope = outer
  }

  #block(node: Node, holdsVars = false): Scope {
    return new Scope(this.#scope, this.#scope.frame, node, holdsVars)
  }

  readonly #child = (child: Node | null, key: string): void => {
    if (child && !TYPE_KEYS.has(key)) this.#visit(child)
  }

  #children(node: Node): void {
    eachChild(node, this.#child)
  }

  /** Visits a pattern or an assignment's target. `declared` tells a declaration from a write. */
  #pattern(wrapped: Node | null, declared?: Variable['kind']): void {
    const node = wrapped ? unwrap(wrapped) : undefined
    switch (node?.type) {
      case undefined:
        return
      case 'Identifier': {
        if (!declared) return this.#use(node, node.name, true)
        const variable = this.#scope.declare(node.name, declared)
        return void this.scopes.references.set(node, { variable, write: false, callee: false })
      }
      case 'TSParameterProperty':
        return this.#pattern(node.parameter, declared)
      case 'AssignmentPattern':
        this.#pattern(node.left, declared)
        return this.#visit(node.right)
      case 'RestElement':
        return this.#pattern(node.argument, declared)
      case 'Property':
        if (node.computed) this.#visit(node.key)
        return this.#pattern(node.value, declared)
      case 'ArrayPattern':
        return node.elements.forEach((element) => this.#pattern(element, declared))
      case 'ObjectPattern':
        return node.properties.forEach((property) => this.#pattern(property, declared))
      default:
        this.#visit(node!)
    }
  }

  #frame(node: Frame['node'], member: Frame['member'], visit: (frame: Frame) => void): void {
    const parent = this.#scope.frame
    const wasStrict = this.#strict
    if (isFunction(node) && node.body?.type === 'BlockStatement') this.#strict ||= isStrict(node.body.body)
    const frame: Frame = {
      node,
      parent,
      outside: this.#scope,
      inside: [],
      depth: (parent?.depth ?? 0) + 1,
      strict: this.#strict,
      member,
      captures: new Map(),
      uses: new Set(),
      sharesThis: false,
      movableParameters: true,
    }
    this.scopes.frames.set(node, frame)
    frame.inside.push(new Scope(this.#scope, frame, node, true))
    this.#within(frame.inside[0]!, () => visit(frame))
    this.#strict = wasStrict
  }

  #function(node: FunctionNode, member?: Frame['member']): void {
    const outer = this.#scope
    if (node.type === 'FunctionExpression' && node.id) (this.#scope = this.#block(node)).declare(node.id.name, 'self')
    this.#frame(node, member, (frame) => {
      if (node.async) for (const loop of waitingLoopsIn(node.body!)) this.scopes.waitingLoops.set(loop, frame)
      const parameters = parametersOf(node)
      const firstUse = this.#uses.length
      for (const parameter of parameters) this.#pattern(parameter, 'parameter')
      if (node.body!.type !== 'BlockStatement' && this.#uses.length === firstUse) return this.#visit(node.body!)
      if (parameters.every(({ type }) => type === 'Identifier')) return this.#children(node.body!)
      const inParameters = this.#uses.slice(firstUse)
      const names = [...this.#scope.variables.keys()]
      const body = this.#block(node.body!, true)
      frame.inside.push(body)
      this.#within(body, () =>
        node.body!.type === 'BlockStatement' ? this.#children(node.body!) : this.#visit(node.body!),
      )
      const isLater = ({ name, position }: Use): boolean =>
        parameters.some((parameter) => parameter.end > position && boundNames(parameter).includes(name))
      frame.movableParameters =
        !names.some((name) => body.variables.has(name)) &&
        !inParameters.some((use) => body.variables.has(use.name) || use.name === 'eval' || isLater(use))
    })
    this.#scope = outer
  }

  #class(node: T.Class): void {
    this.scopes.around.set(node, this.#scope)
    const wasStrict = this.#strict
    this.#strict = true
    for (const decorator of node.decorators) this.#visit(decorator.expression)
    const outer = node.type === 'ClassDeclaration' && node.id ? this.#scope.declare(node.id.name, 'class') : undefined
    this.#within(this.#block(node), () => {
      // A decorator may replace the class, and then its name must mean the replacement.
      if (node.id && !(outer && node.decorators.length > 0)) {
        this.#scope.declare(node.id.name, 'self').binding = outer?.binding
      }
      if (node.superClass) this.#visit(node.superClass)
      for (const member of membersOf(node)) {
        const place = { owner: node, isStatic: member.type === 'StaticBlock' || member.static }
        for (const decorator of decoratorsOf(member)) this.#visit(decorator.expression)
        if (member.type !== 'StaticBlock' && member.computed) this.#visit(member.key)
        if (member.type === 'MethodDefinition') this.#function(member.value, place)
        else if (member.type === 'StaticBlock') this.#frame(member, place, () => this.#children(member))
        else this.#frame(member as Field, place, () => member.value && this.#visit(member.value))
      }
    })
    this.#strict = wasStrict
  }

  #namespace(node: T.TSModuleDeclaration): void {
    const { root, keys } = memberPath(node.id)
    const outermost = this.#scope.declare((root as Identifier).name, 'var')
    const name = [outermost.binding, ...keys].join('/')
    const shared = this.#namespaces.get(name) ?? { exports: new Map<string, Variable>(), blocks: [] }
    this.#namespaces.set(name, shared)
    const scope = this.#block(node, true)
    scope.prefix = `${name}/${shared.blocks.push(scope)}:`
    this.scopes.around.set(node, scope)
    for (const statement of node.body!.body) {
      for (const [exported, kind] of exportedBy(statement)) {
        const variable = shared.exports.get(exported) ?? scope.declare(exported, kind)
        variable.binding = `${name}/${exported}`
        shared.exports.set(exported, variable)
        scope.variables.set(exported, variable)
      }
    }
    this.#within(scope, () => this.#children(node.body!))
  }

  #jsxName(name: Node): void {
    if (name.type === 'JSXMemberExpression') {
      if (name.object.type !== 'JSXIdentifier') this.#jsxName(name.object)
      else if (name.object.name === 'this') this.#usePseudo('this', this.#scope.frame)
      else this.#use(name.object, name.object.name)
    } else if (name.type === 'JSXIdentifier' && !isIntrinsic(name.name)) this.#use(name, name.name)
  }

  #jsx(node: T.JSXElement | T.JSXFragment): void {
    this.scopes.hasJsx = true
    const { jsx } = this.#parsed.settings
    if (jsx.runtime === 'classic') {
      this.#use(node, jsx.factory.split('.')[0]!)
      if (node.type === 'JSXFragment') this.#use(node.openingFragment, jsx.fragment.split('.')[0]!)
    }
    if (node.type === 'JSXElement') this.#jsxName(node.openingElement.name)
    this.#children(node)
  }

  #noteAwait(node: Node): void {
    if (!this.#scope.frame) this.scopes.awaits.push(node.start)
  }

  #visit(node: Node): void {
    switch (node.type) {
      case 'Identifier':
        return this.#use(node, node.name)
      case 'Literal':
      case 'BreakStatement':
      case 'ContinueStatement':
        return
      case 'MemberExpression':
        this.#visit(node.object)
        return node.computed ? this.#visit(node.property) : undefined
      case 'Property':
        if (node.computed) this.#visit(node.key)
        return this.#visit(node.value)
      case 'CallExpression':
      case 'TaggedTemplateExpression': {
        const callee = unwrap(node.type === 'CallExpression' ? node.callee : node.tag)
        if (callee.type === 'Super') this.#usePseudo('super()', this.#scope.frame)
        else if (callee.type === 'Identifier') this.#use(callee, callee.name, false, true)
        else this.#visit(callee)
        return node.type === 'CallExpression'
          ? node.arguments.forEach((it) => this.#visit(it))
          : this.#visit(node.quasi)
      }
      case 'ThisExpression':
        if (!thisOwner(this.#scope.frame)) this.scopes.moduleThis.add(node)
        return this.#usePseudo('this', this.#scope.frame)
      case 'Super':
        return this.#usePseudo('super', this.#scope.frame)
      case 'MetaProperty':
        return node.meta.name === 'new' ? this.#usePseudo('new.target', this.#scope.frame) : undefined
      case 'AssignmentExpression':
        this.#pattern(node.left)
        return this.#visit(node.right)
      case 'UpdateExpression':
        return this.#pattern(node.argument)
      case 'AwaitExpression':
        this.#noteAwait(node)
        return this.#visit(node.argument)
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return this.#function(node)
      case 'LabeledStatement':
        return this.#visit(node.body)
      case 'BlockStatement':
      case 'ForStatement':
        return this.#within(this.#block(node), () => this.#children(node))
      case 'SwitchStatement':
        this.#visit(node.discriminant)
        return this.#within(this.#block(node), () => node.cases.forEach((it) => this.#visit(it)))
      case 'ForInStatement':
      case 'ForOfStatement':
        if (node.type === 'ForOfStatement' && node.await) this.#noteAwait(node)
        return this.#within(this.#block(node), () => {
          if (node.left.type === 'VariableDeclaration') this.#visit(node.left)
          else this.#pattern(node.left)
          this.#visit(node.right)
          this.#visit(node.body)
        })
      case 'CatchClause':
        return this.#within(this.#block(node), () => {
          this.#pattern(node.param, 'let')
          this.#visit(node.body)
        })
      case 'JSXElement':
      case 'JSXFragment':
        return this.#jsx(node)
      case 'TSQualifiedName':
        return this.#visit(node.left)
      default:
        if (!isErased(node)) this.#declaration(node)
    }
  }

  #declaration(node: Node): void {
    switch (node.type) {
      case 'VariableDeclaration':
        if (node.kind === 'await using') this.#noteAwait(node)
        for (const { id, init } of node.declarations) {
          this.#pattern(id, declarationOf(node))
          if (init) this.#visit(init)
          if (init && isFunction(init) && id.type === 'Identifier') this.#scope.find(id.name)!.isFunction = true
        }
        return
      case 'FunctionDeclaration':
        if (node.id) this.#scope.declare(node.id.name, 'function')
        return this.#function(node)
      case 'ClassDeclaration':
      case 'ClassExpression':
        return this.#class(node)
      case 'ImportDeclaration':
        for (const specifier of node.specifiers) {
          const isType = specifier.type === 'ImportSpecifier' && specifier.importKind === 'type'
          if (!isType) this.#scope.declare(specifier.local.name, 'import')
        }
        return
      case 'ExportNamedDeclaration':
        return node.declaration ? this.#visit(node.declaration) : undefined
      case 'ExportAllDeclaration':
        return
      case 'ExportDefaultDeclaration': {
        const value = node.declaration
        const declares = value.type === 'FunctionDeclaration' || value.type === 'ClassDeclaration'
        if (!declares || !value.id) this.#scope.declare(DEFAULT_LOCAL, 'const')
        return this.#visit(value)
      }
      case 'TSEnumDeclaration':
        this.#scope.declare(node.id.name, this.#scope.holdsVars ? 'var' : 'let')
        return this.#within(this.#block(node), () => {
          this.scopes.around.set(node, this.#scope)
          for (const member of node.body.members) this.#scope.declare(enumMemberName(member), 'enum-member')
          for (const { initializer } of node.body.members) if (initializer) this.#visit(initializer)
        })
      case 'TSModuleDeclaration':
        return this.#namespace(node as T.TSModuleDeclaration)
      case 'TSImportEqualsDeclaration':
        this.#scope.declare(node.id.name, 'const')
        return this.#visit(node.moduleReference)
      default:
        this.#children(node)
    }
  }
}

export function resolveNames(parsed: Parsed, declared: Outline['declarations'] = []): Scopes {
  return new Resolver(parsed, declared).scopes
}
