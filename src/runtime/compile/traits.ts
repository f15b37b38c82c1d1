// What a stretch of code does that its reads do not show: listing or trying an object's keys, and filling a cache.
import type { FunctionShape, Region } from '../shapes.ts'
import { keyName, memberPath, unwrap, type Node } from './ast.ts'
import type { Frame, Scopes } from './scope.ts'

const LISTS_KEYS = new Set(['keys', 'values', 'entries', 'assign'])
const LISTS_MEMBERS = new Set(['ownKeys', 'getOwnPropertyNames', 'getOwnPropertyDescriptors'])

function rootNodeOf(wrapped: Node): Node {
  const node = unwrap(wrapped)
  return node.type === 'MemberExpression' ? rootNodeOf(node.object) : node
}

/** `c` of `a.b.c`, or a variable's name. */
function lastNameOf(wrapped: Node): string | undefined {
  const node = unwrap(wrapped)
  if (node.type === 'MemberExpression') return keyName({ key: node.property, computed: node.computed })
  return node.type === 'Identifier' ? node.name : undefined
}

export class Traits {
  lists: Region['lists']
  tries: string[] | undefined
  #branches = false
  readonly #stores: { root: Node; name?: string; isIfUnset: boolean }[] = []
  readonly #tested = new Set<string | undefined>()

  note(node: Node): void {
    switch (node.type) {
      case 'IfStatement':
      case 'ConditionalExpression':
      case 'LogicalExpression':
        this.#branches = true
        return (node.type === 'LogicalExpression' ? [node.left, node.right] : [node.test]).forEach((it) =>
          this.#try(it),
        )
      case 'UnaryExpression':
        return node.operator === 'typeof' || node.operator === '!' ? this.#try(node.argument) : undefined
      case 'BinaryExpression':
        if (node.operator === 'in' && node.left.type === 'Literal') (this.tries ??= []).push(String(node.left.value))
        else if (node.operator.endsWith('=')) this.#try(node.left)
        return
      case 'ForInStatement':
        return void (this.lists ??= 'keys')
      case 'ObjectExpression':
        if (node.properties.some(({ type }) => type === 'SpreadElement')) this.lists ??= 'keys'
        return
      case 'AssignmentExpression':
        if (!['=', '??=', '||='].includes(node.operator)) return
        return void this.#stores.push({
          root: rootNodeOf(node.left),
          name: lastNameOf(node.left),
          isIfUnset: node.operator !== '=',
        })
      case 'CallExpression': {
        if (node.optional) this.#try(node.callee)
        const { root, keys } = memberPath(node.callee)
        const method = keys.at(-1) ?? ''
        if (method === 'set') this.#stores.push({ root: rootNodeOf(root), isIfUnset: false })
        if (root.type !== 'Identifier' || (root.name !== 'Object' && root.name !== 'Reflect')) return
        if (LISTS_MEMBERS.has(method)) this.lists = 'members'
        else if (LISTS_KEYS.has(method)) this.lists ??= 'keys'
      }
    }
  }

  #try(node: Node): void {
    const bare = unwrap(node.type === 'ChainExpression' ? node.expression : node)
    const name = lastNameOf(bare)
    this.#tested.add(name)
    if (name !== undefined && bare.type === 'MemberExpression') (this.tries ??= []).push(name)
  }

  /** `frame` is the function whose body this is. */
  remembers({ references }: Scopes, frame: Frame): FunctionShape['remembers'] {
    // A store under a key that is computed cannot be tied to its test.
    const guarded = this.#stores.filter(
      ({ name, isIfUnset }) => isIfUnset || (name === undefined ? this.#branches : this.#tested.has(name)),
    )
    const outlivesCall = ({ root, isIfUnset }: (typeof guarded)[number]): boolean =>
      root.type === 'ThisExpression'
        ? isIfUnset
        : references.has(root) && references.get(root)!.variable?.scope.frame !== frame
    if (guarded.some(outlivesCall)) return 'likely'
    return guarded.some(({ root }) => root.type === 'ThisExpression') ? 'perhaps' : undefined
  }
}
