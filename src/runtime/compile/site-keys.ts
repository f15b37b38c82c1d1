// Names the places where functions stand, in words that survive an edit nearby.
import type * as T from 'oxc-parser'
import { isFunction, memberPath, unwrap, type Node } from './ast.ts'

type Call = T.CallExpression | T.NewExpression

/** A literal, or what is written in place of one: `EVENT`, `Kind.Open`. */
function isLabel(wrapped: Node): boolean {
  const node = unwrap(wrapped)
  if (node.type === 'Literal' || node.type === 'TemplateLiteral') return true
  const { root, keys } = memberPath(node)
  const initial = root.type === 'Identifier' ? (keys.at(-1) ?? root.name)[0]! : ''
  return initial !== initial.toLowerCase()
}

function isString(node: Node): boolean {
  return node.type === 'Literal' && typeof node.value === 'string'
}

/** The strings in an options object, which tell `{ url: '/a', handler }` from `{ url: '/b', handler }`. */
export function labelsOf({ properties }: T.ObjectExpression): string {
  const strings = properties.flatMap((it) => (it.type === 'Property' && isString(it.value) ? [it.value] : []))
  return strings.slice(0, 4).map(describe).join()
}

/** The same for an entry of a table: `['/a', handler]`. */
export function entryLabelOf({ elements: [first] }: T.ArrayExpression): string {
  return first && first.type !== 'SpreadElement' && isLabel(first) ? describe(first) : ''
}

function describeCall(node: Call): string {
  // What follows a callback, other than a string, is a setting such as a delay.
  const callback = node.arguments.findIndex(isFunction)
  const counts = (argument: Node, index: number): boolean =>
    callback < 0 || index < callback ? isLabel(argument) : isString(argument)
  const labels = node.arguments.filter(counts).map(describe)
  const callee = unwrap(node.callee)
  // A link of a chain does not depend on how many links come before it.
  const standsAlone = callee.type === 'MemberExpression' && !callee.computed
  const head = standsAlone ? `${describe(chainStart(callee.object))}.${callee.property.name}` : describe(callee)
  return `${head.slice(-120)}(${labels.join(', ')})`
}

/** `app` of `app.get(…).post(…)`, but `app.route('/a')` of `app.route('/a').get(…)`, which takes no function. */
function chainStart(wrapped: Node): Node {
  const node = unwrap(wrapped)
  const callee = node.type === 'CallExpression' && !node.arguments.every(isLabel) ? unwrap(node.callee) : undefined
  return callee?.type === 'MemberExpression' ? chainStart(callee.object) : node
}

/** A call or a path as a reader would name it: `app.get('/')`. Only labels count among the arguments. */
export function describe(wrapped: Node): string {
  const node = unwrap(wrapped)
  switch (node.type) {
    case 'Identifier':
      return node.name
    case 'PrivateIdentifier':
      return `#${node.name}`
    case 'ThisExpression':
      return 'this'
    case 'Literal':
      return typeof node.value === 'string' ? `'${node.value}'` : String(node.raw)
    case 'TemplateLiteral':
      return `'${node.quasis.map(({ value }) => value.raw).join('…')}'`
    case 'MemberExpression':
      return describe(node.object) + (node.computed ? `[${describe(node.property)}]` : `.${describe(node.property)}`)
    case 'CallExpression':
    case 'NewExpression':
      return describeCall(node)
    default:
      return ''
  }
}
