// Finds the node that an id stands for.
import type * as T from 'oxc-parser'
import type { Piece } from '../shapes.ts'
import type { Analysis } from './analysis.ts'
import { eachChild, isClass, isFunction, keyName, unwrap, type Node } from './ast.ts'

export interface Located {
  node: Node
  /** For a function, the name that its place gives it. */
  name: string
  /** The nearest class, which may be the node itself. */
  owner?: T.Class
  /** For a method's function, the method. */
  holder?: T.MethodDefinition | T.ObjectProperty
}

type Wanted = Pick<Piece, 'id'> & { type: Piece['type'] | 'text' }

function isWanted(node: Node, parent: Node | undefined, { type }: Wanted): boolean {
  const isMember = parent?.type === 'ClassBody'
  switch (type) {
    case 'body':
      return isFunction(node)
    case 'text':
      return isFunction(node) || isClass(node)
    case 'construction':
    case 'heritage':
      return isClass(node)
    case 'decorators':
      return isMember || isClass(node)
    default:
      return isMember || node.type === 'ExpressionStatement'
  }
}

function nameFrom(node: Node, ancestors: readonly Node[]): string {
  if (isFunction(node) && node.id) return node.id.name
  const place = ancestors.findLast((ancestor) => unwrap(ancestor) === ancestor)
  if (place?.type === 'ExportDefaultDeclaration') return 'default'
  if (place && 'key' in place && 'computed' in place) {
    const half = 'kind' in place && (place.kind === 'get' || place.kind === 'set') ? `${place.kind} ` : ''
    return half + (keyName(place) ?? '')
  }
  const target = place?.type === 'VariableDeclarator' ? place.id : place && 'left' in place ? place.left : undefined
  return target?.type === 'Identifier' && place!.type !== 'LogicalExpression' ? target.name : ''
}

export function locate({ program }: Analysis, wanted: Wanted): Located {
  const ancestors: Node[] = []
  let found: Located | undefined
  function search(node: Node | null): void {
    // Decorators may stand before `export`, outside the statement's own range.
    if (found || !node || node.end <= wanted.id || (node.start > wanted.id && !hasDecorators(node))) return
    const parent = ancestors.at(-1)
    if (node.start === wanted.id && isWanted(node, parent, wanted)) {
      const isMethod =
        parent?.type === 'MethodDefinition' ||
        (parent?.type === 'Property' && 'method' in parent && (parent.method || parent.kind !== 'init'))
      const holder = isMethod && parent.value === node ? (parent as Located['holder']) : undefined
      found = { node, name: nameFrom(node, ancestors), owner: [...ancestors, node].findLast(isClass), holder }
      return
    }
    ancestors.push(node)
    eachChild(node, search)
    ancestors.pop()
  }
  eachChild(program, search)
  if (!found) throw new Error(`molt found no ${wanted.type} at offset ${wanted.id}. Please report this.`)
  return found
}

function hasDecorators(node: Node): boolean {
  const declared = 'declaration' in node && node.declaration ? node.declaration : node
  return 'decorators' in declared && Boolean(declared.decorators?.length)
}
