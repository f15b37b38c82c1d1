// Cuts a text into units: the pieces that a reload runs or leaves alone.
import type * as T from 'oxc-parser'
import { DEFAULT_LOCAL, PROMPT_FILE, type UnitShape } from '../shapes.ts'
import {
  boundNames,
  isClass,
  isErased,
  isFunction,
  keyName,
  memberPath,
  unwrap,
  type Identifier,
  type Node,
} from './ast.ts'
import { declarationOf } from './declarations.ts'
import { exportsOnlyType } from './links.ts'
import { isField, memberKey, memberName, membersOf } from './members.ts'
import type { Parsed } from './parse.ts'
import type { Scope, Scopes } from './scope.ts'

type Described = 'id' | 'end' | 'kind' | 'key' | 'label' | 'names' | 'declaration' | 'property' | 'accessor' | 'target'

export interface UnitNode extends Pick<UnitShape, Described | 'namespace'> {
  node: Node
  /** The expression or declaration that gives its value. */
  value?: Node
  parts: UnitNode[]
}

const LABEL_WIDTH = 48

function isPatchable({ properties }: T.ObjectExpression, scopes: Scopes): boolean {
  const seen = new Set<string>()
  return properties.every((property) => {
    if (property.type === 'SpreadElement') return true
    const name = keyName(property)
    if (name === undefined) return property.kind === 'init' && !scopes.frames.get(property.value)?.uses.has('super')
    if (name === '__proto__' && (property.computed || property.shorthand || property.method)) return false
    return !seen.has(property.kind + name) && seen.add(property.kind + name)
  })
}

/** `exports.a = exports.b = void 0`, with which tsc starts a file. Running it again would wipe what is there. */
function reservesExports(node: Node): boolean {
  if (node.type !== 'AssignmentExpression' || (memberPath(node.left).root as Identifier).name !== 'exports')
    return false
  return (node.right.type === 'UnaryExpression' && node.right.operator === 'void') || reservesExports(node.right)
}

class Cutter {
  readonly #parsed: Parsed
  readonly #scopes: Scopes

  constructor(parsed: Parsed, scopes: Scopes) {
    this.#parsed = parsed
    this.#scopes = scopes
  }

  #excerpt(node: Node): string {
    const { text } = this.#parsed
    const head = text.slice(node.start, Math.min(node.end, node.start + LABEL_WIDTH)).split('\n')[0]!
    return head.trimEnd() + (node.start + head.length < node.end ? '…' : '')
  }

  #plain(node: Node, kind: UnitNode['kind'], label = this.#excerpt(node)): UnitNode {
    return { id: node.start, end: node.end, kind, key: '', label, names: [], node, parts: [] }
  }

  #valued(node: Node, value: Node | null, key: string, label: string): UnitNode {
    const unit = { ...this.#plain(node, 'value', label), key, value: value ?? undefined }
    const bare = value && unwrap(value)
    if (!bare) return unit
    if (isFunction(bare)) return { ...unit, kind: 'function' }
    if (isClass(bare)) return { ...unit, kind: 'class', parts: this.#statics(bare, label) }
    if (bare.type !== 'ObjectExpression' || !isPatchable(bare, this.#scopes)) return unit
    return { ...unit, kind: 'literal', parts: bare.properties.map((property) => this.#property(property, label)) }
  }

  #property(node: T.ObjectPropertyKind, owner: string): UnitNode {
    const name = node.type === 'Property' ? keyName(node) : undefined
    if (node.type === 'SpreadElement' || name === undefined) {
      const key = node.type === 'Property' ? memberName(node, this.#parsed.text) : this.#excerpt(node)
      return { ...this.#plain(node, 'spread', `${owner} ${key}`), key }
    }
    const accessor = node.kind === 'init' ? undefined : node.kind
    const key = accessor ? `${accessor} ${name}` : `.${name}`
    return { ...this.#valued(node, node.value, key, `${owner}.${name}`), property: name, accessor }
  }

  #statics(node: T.Class, owner: string): UnitNode[] {
    return membersOf(node).flatMap((member) => {
      if (member.type === 'StaticBlock') return this.#plain(member, 'statement', `${owner} ${this.#excerpt(member)}`)
      if (!isField(member) || !member.static || member.declare) return []
      const { text } = this.#parsed
      const property = memberName(member, text)
      const unit = this.#valued(member, member.value, memberKey(member, text), `${owner}.${property}`)
      // A decorator may put anything in a field's place.
      return member.decorators.length > 0 ? { ...unit, property, kind: 'value', parts: [] } : { ...unit, property }
    })
  }

  #named(node: Node, value: Node | null, names: string[], scope: Scope): UnitNode {
    const variables = names.map((name) => scope.find(name)!)
    const bindings = variables.map(({ binding }) => binding!)
    const label = bindings.map(displayName).join(', ')
    const declaration = variables[0]?.kind as UnitNode['declaration']
    return { ...this.#valued(node, value, bindings.join(), label), names: bindings, declaration }
  }

  /** `exports.x = …`, and a function assigned to a property of a module variable, define something. Other assignments are statements. */
  #assignment(node: T.ExpressionStatement): UnitNode | undefined {
    const expression = unwrap(node.expression)
    if (expression.type !== 'AssignmentExpression' || expression.operator !== '=') return undefined
    const { root, keys } = memberPath(expression.left)
    if (root.type !== 'Identifier' || keys.length === 0 || this.#parsed.path.endsWith(PROMPT_FILE)) return undefined
    const variable = this.#scopes.references.get(root)?.variable
    const exported = !variable && (root.name === 'exports' || (root.name === 'module' && keys[0] === 'exports'))
    const given = unwrap(expression.right)
    const defines =
      variable?.binding !== undefined &&
      (isFunction(given) || (keys.at(-1) === 'prototype' && given.type === 'ObjectExpression'))
    if (exported ? this.#parsed.format !== 'commonjs' : !defines) return undefined
    const target = [variable?.binding ?? root.name, ...keys]
    return { ...this.#valued(node, expression.right, target.join('.'), target.join('.')), target }
  }

  #namespace(node: T.TSModuleDeclaration, scope: Scope): UnitNode[] {
    const { root, keys } = memberPath(node.id)
    let name = scope.find((root as Identifier).name)!.binding!
    const opener = (id: number): UnitNode => {
      const unit = this.#plain(node, 'namespace', displayName(name))
      return { ...unit, id, key: `namespace ${name}`, names: [name], declaration: 'var' }
    }
    const openers = [opener(node.start)]
    for (const key of keys) {
      const namespace = { name, exported: true }
      name = `${name}/${key}`
      openers.push({ ...opener(node.start + openers.length), namespace })
    }
    return [...openers, ...this.cut(node.body!.body, this.#scopes.around.get(node)!, name)]
  }

  #statement(node: Node, scope: Scope): UnitNode[] {
    switch (node.type) {
      case 'ImportDeclaration':
      case 'ExportAllDeclaration':
        return []
      case 'ExportNamedDeclaration':
        return node.declaration ? this.#statement(node.declaration, scope) : []
      case 'ExportDefaultDeclaration': {
        const value = node.declaration
        const declares = value.type === 'FunctionDeclaration' || value.type === 'ClassDeclaration'
        if (declares && value.id) return this.#statement(value, scope)
        if (exportsOnlyType(node, this.#parsed, this.#scopes)) return []
        return [this.#named(node, value, [DEFAULT_LOCAL], scope)]
      }
      case 'FunctionDeclaration':
      case 'ClassDeclaration':
        return [this.#named(node, node, [node.id!.name], scope)]
      case 'VariableDeclaration':
        return node.declarations.map((declarator) => {
          const { id, init } = declarator
          const unit = { ...this.#named(declarator, init, boundNames(id), scope), declaration: declarationOf(node) }
          return id.type === 'Identifier' ? unit : { ...unit, kind: 'value', parts: [] }
        })
      case 'TSEnumDeclaration':
        return [{ ...this.#named(node, null, [node.id.name], scope), kind: 'enum', value: node }]
      case 'TSModuleDeclaration':
        return this.#namespace(node as T.TSModuleDeclaration, scope)
      case 'TSImportEqualsDeclaration':
        return [this.#named(node, node.moduleReference, [node.id.name], scope)]
      case 'TSExportAssignment': {
        const unit = this.#valued(node, node.expression, 'module.exports', 'module.exports')
        return [{ ...unit, target: ['module', 'exports'] }]
      }
      case 'ExpressionStatement':
        if (node.directive === 'use strict' || reservesExports(node.expression)) return []
        return [this.#assignment(node) ?? this.#plain(node, 'statement')]
      default:
        return [this.#plain(node, 'statement')]
    }
  }

  cut(statements: readonly Node[], scope: Scope, namespace?: string): UnitNode[] {
    return statements.flatMap((statement) => {
      if (isErased(statement)) return []
      const units = this.#statement(statement, scope)
      if (namespace === undefined) return units
      const exported = statement.type === 'ExportNamedDeclaration'
      return units.map((unit) => ({ ...unit, namespace: unit.namespace ?? { name: namespace, exported } }))
    })
  }
}

/** `N/1:helper` is shown as `N.helper`. */
function displayName(binding: string): string {
  if (binding === DEFAULT_LOCAL) return 'default'
  return binding
    .split('/')
    .map((part) => part.slice(part.indexOf(':') + 1))
    .join('.')
}

export function unitsOf(parsed: Parsed, scopes: Scopes): UnitNode[] {
  return new Cutter(parsed, scopes).cut(parsed.program.body, scopes.module)
}
