// Variables, and the functions that can see them.
import type * as T from 'oxc-parser'
import type { Declaration } from '../shapes.ts'
import type { FunctionNode, Node } from './ast.ts'

export interface Variable {
  name: string
  /** `self` is the name of a class or function expression, seen from inside. */
  kind: Declaration | 'parameter' | 'self' | 'enum-member'
  scope: Scope
  /** Its name among the module's variables, if it is one. */
  binding?: string
  /** Whether an inner function uses it, so that V8 already keeps it in a context. */
  captured: boolean
  /** Whether it is declared with a function as its value. */
  isFunction: boolean
  isAssigned: boolean
  uses: number
}

export interface Reference {
  variable: Variable | undefined
  write: boolean
  callee: boolean
}

/** Something that runs with its own variables: a function, a field's initialiser or a static block. */
export interface Frame {
  node: FunctionNode | T.PropertyDefinition | T.AccessorProperty | T.StaticBlock
  parent: Frame | undefined
  /** The scope that it stands in. */
  outside: Scope
  /** Where its parameters and the top of its body declare their variables. */
  inside: Scope[]
  depth: number
  strict: boolean
  /** Set for the members of a class. */
  member?: { owner: T.Class; isStatic: boolean }
  /** Variables of enclosing functions and blocks that it uses, and whether it writes them. */
  captures: Map<Variable, boolean>
  /** `this`, `super`, `super()`, `arguments`, `new.target`: its own, or for an arrow, those it inherits. */
  uses: Set<string>
  /** Whether an arrow inside it uses its `this`. */
  sharesThis: boolean
  /** Whether its defaults and patterns mean the same at the top of its body. */
  movableParameters: boolean
}

export class Scope {
  readonly variables = new Map<string, Variable>()
  readonly parent: Scope | undefined
  readonly frame: Frame | undefined
  readonly node: Node
  /** Whether `var` stops here. */
  readonly holdsVars: boolean
  /** For the module and its namespaces: what the names of their bindings start with. */
  prefix: string | undefined

  constructor(parent: Scope | undefined, frame: Frame | undefined, node: Node, holdsVars: boolean) {
    this.parent = parent
    this.frame = frame
    this.node = node
    this.holdsVars = holdsVars
  }

  declare(name: string, kind: Variable['kind']): Variable {
    if (kind === 'var' && !this.holdsVars) return this.parent!.declare(name, kind)
    let variable = this.variables.get(name)
    if (!variable) {
      const binding = this.prefix === undefined ? undefined : this.prefix + name
      variable = {
        name,
        kind,
        scope: this,
        binding,
        captured: false,
        isFunction: kind === 'function',
        isAssigned: false,
        uses: 0,
      }
      this.variables.set(name, variable)
    }
    return variable
  }

  find(name: string): Variable | undefined {
    return this.variables.get(name) ?? this.parent?.find(name)
  }

  /** Up to `limit` of the nearest variables of functions and blocks that can be named from here. */
  nearbyLocals(limit: number): Variable[] {
    const visible = new Map<string, Variable>()
    const add = (scope: Scope | undefined): void => {
      if (!scope || scope.prefix !== undefined) return
      for (const [name, variable] of scope.variables) {
        if (visible.size >= limit) return
        if (!visible.has(name)) visible.set(name, variable)
      }
      add(scope.parent)
    }
    add(this)
    return [...visible.values()].filter(isLocal)
  }
}

export function isLocal(variable: Variable): boolean {
  return variable.binding === undefined && variable.kind !== 'enum-member'
}

export function isWritable(variable: Variable): boolean {
  return variable.kind !== 'const' && variable.kind !== 'self' && variable.kind !== 'import'
}

/** The name by which versions of a text agree on a local variable. */
export function captureKey(variable: Variable): string {
  return `${variable.name}@${variable.scope.frame?.depth ?? 0}`
}

/** The frame whose `this` a frame sees. */
export function thisOwner(frame: Frame | undefined): Frame | undefined {
  return frame?.node.type === 'ArrowFunctionExpression' ? thisOwner(frame.parent) : frame
}

/** Whether it is an arrow that is itself a field's value, and so has much the `this` of a method. */
export function isFieldArrow({ node, parent }: Frame): boolean {
  return parent?.node.type === 'PropertyDefinition' && parent.node.value === node
}

export interface Scopes {
  module: Scope
  references: Map<Node, Reference>
  frames: Map<Node, Frame>
  /** The scope that each class stands in, and each namespace's and enum's own. */
  around: Map<Node, Scope>
  /** `this` outside every function. */
  moduleThis: Set<Node>
  /** Where top-level code waits. */
  awaits: number[]
  /** The loops that may keep a call waiting for ever, each with its function. */
  waitingLoops: Map<Node, Frame>
  hasJsx: boolean
  /** Whether it names `eval`, which may assign to anything. */
  hasEval: boolean
}

/** Whether a piece of the top level has an `await` of its own. */
export function waitsWithin({ awaits }: Scopes, { start, end }: Node): boolean {
  return awaits.some((position) => position >= start && position < end)
}
