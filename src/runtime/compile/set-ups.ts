// What statements that are there for their effect act on. It decides which of them a replaced object needs again.
import { rootOf } from '../plan/reads.ts'
import { callsBackAtOnce, keyName, memberPath, unwrap, type Node } from './ast.ts'
import type { Scopes } from './scope.ts'
import { describe } from './site-keys.ts'

/** The object at the start of a chain such as `app.db.use(a).use(b)`, or that holds an item such as `app.db[key]`. */
function subjectOf(wrapped: Node): Node {
  const node = unwrap(wrapped)
  if (node.type === 'ChainExpression') return subjectOf(node.expression)
  const callee = node.type === 'CallExpression' ? unwrap(node.callee) : undefined
  if (callee?.type === 'MemberExpression') return subjectOf(callee.object)
  const { root } = memberPath(node)
  if (root === node) return node.type === 'MemberExpression' ? subjectOf(node.object) : node
  return root.type === 'Identifier' || root.type === 'ThisExpression' ? node : subjectOf(root)
}

/** `get` of `app.get(…).post(…)`. */
function firstKey(wrapped: Node): string | undefined {
  const node = unwrap(wrapped)
  if (node.type === 'CallExpression') return firstKey(node.callee)
  if (node.type !== 'MemberExpression') return undefined
  return firstKey(node.object) ?? (node.computed ? '[]' : node.property.name)
}

/** `port` of `Object.assign(config, { port })`. */
function keysAssignedBy(node: Node): string[] {
  if (node.type !== 'CallExpression' || describe(node.callee) !== 'Object.assign') return []
  const sources = node.arguments.slice(1).map(unwrap)
  const properties = sources.flatMap((source) => (source.type === 'ObjectExpression' ? source.properties : []))
  return properties.flatMap((property) => (property.type === 'Property' ? (keyName(property) ?? []) : []))
}

export class SetUps {
  /** See `setsUp`, `setsUpBy` and `passes` of a unit. */
  readonly subjects: string[] = []
  readonly methods: string[] = []
  readonly passed: string[] = []
  /** The paths that `Object.assign` is seen to assign. */
  readonly merged: string[] = []
  hasParameter = false
  readonly #scopes: Scopes
  readonly #nameOf: (root: Node) => string | undefined

  constructor(scopes: Scopes, nameOf: (root: Node) => string | undefined) {
    this.#scopes = scopes
    this.#nameOf = nameOf
  }

  #pathOf(node: Node): string | undefined {
    const { root, keys } = memberPath(node)
    const name = root.type === 'Identifier' || root.type === 'ThisExpression' ? this.#nameOf(root) : undefined
    return name === undefined ? undefined : [name, ...keys].join('.')
  }

  add(expression: Node): void {
    const node = unwrap(expression)
    if (node.type === 'AwaitExpression') return this.add(node.argument)
    let acting: Node = node.type === 'AssignmentExpression' ? node.left : node
    if (acting.type === 'Identifier') return
    if (node.type === 'CallExpression') {
      const callee = describe(node.callee)
      this.passed.push(...node.arguments.flatMap((argument) => this.#pathOf(argument) ?? []))
      if (callee.startsWith('Object.')) acting = node.arguments[0] ?? acting
      // Walking a list does nothing to the list.
      else if (callsBackAtOnce(node) && !callee.endsWith('.sort')) return
    }
    const subject = subjectOf(acting)
    const path = this.#pathOf(subject)
    this.hasParameter ||= this.#scopes.references.get(memberPath(subject).root)?.variable?.kind === 'parameter'
    if (path !== undefined) this.subjects.push(path)
    if (path !== undefined) for (const key of keysAssignedBy(node)) this.merged.push(`${path}.${key}`)
    if (path !== undefined && acting.type === 'CallExpression') this.methods.push(`${rootOf(path)}.${firstKey(acting)}`)
  }

  /** What a callback does at once, the code around it does. */
  absorb({ subjects, methods }: SetUps): void {
    for (const path of subjects) this.subjects.push(path)
    for (const path of methods) this.methods.push(path)
  }
}
