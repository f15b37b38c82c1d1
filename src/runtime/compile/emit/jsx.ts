// JSX, for the classic and the automatic runtime.
import type * as T from 'oxc-parser'
import type { Node } from '../ast.ts'
import { isIntrinsic } from '../declarations.ts'
import { jsxString, jsxText } from '../jsx-text.ts'
import { JSX_RUNTIME } from '../links.ts'
import { referenceCode } from './names.ts'
import { quote, type Rewriter, type Rewrites } from './rewriter.ts'

type Element = T.JSXElement | T.JSXFragment

function attributeName(name: T.JSXIdentifier | T.JSXNamespacedName): string {
  return name.type === 'JSXIdentifier' ? name.name : `${name.namespace.name}:${name.name.name}`
}

function tagCode(r: Rewriter, name: T.JSXElementName, nested = false): string {
  if (name.type === 'JSXMemberExpression') return `${tagCode(r, name.object, true)}.${name.property.name}`
  if (name.type === 'JSXNamespacedName' || (!nested && isIntrinsic(name.name))) return quote(attributeName(name))
  return referenceCode(r, name, name.name)
}

/** `React.createElement`, whose first name is resolved as if it stood at `node`. */
function pathCode(r: Rewriter, node: Node, path: string): string {
  const [first, ...rest] = path.split('.')
  return [referenceCode(r, node, first!), ...rest].join('.')
}

function attributeValue(r: Rewriter, { value }: T.JSXAttribute): void {
  if (value?.type === 'Literal') r.emit(jsxString(r.analysis.text.slice(value.start + 1, value.end - 1)))
  else r.emit(value?.type === 'JSXExpressionContainer' ? value.expression : (value ?? 'true'))
}

function attributes(r: Rewriter, items: readonly T.JSXAttributeItem[]): void {
  for (const item of items) {
    if (item.type === 'JSXSpreadAttribute') r.emit('...', item.argument, ',')
    else r.emit(`${quote(attributeName(item.name))}:`, () => attributeValue(r, item), ',')
  }
}

function childrenOf(r: Rewriter, node: Element): (() => void)[] {
  return node.children.flatMap((child) => {
    if (child.type === 'JSXText') {
      const text = jsxText(r.analysis.text.slice(child.start, child.end))
      return text ? () => r.emit(jsxString(text)) : []
    }
    if (child.type === 'JSXSpreadChild') return () => r.emit('...', child.expression)
    if (child.type !== 'JSXExpressionContainer') return () => r.node(child)
    return child.expression.type === 'JSXEmptyExpression' ? [] : () => r.emit('(', child.expression, ')')
  })
}

/**
 *     <a id="x">{text}</a>    →    h("a", { id: "x" }, text)    or    jsx("a", { id: "x", children: text })
 */
function element(r: Rewriter, node: Element): void {
  const { jsx } = r.analysis.settings
  const opening = node.type === 'JSXElement' ? node.openingElement : undefined
  const items = opening?.attributes ?? []
  const children = childrenOf(r, node)
  const writeChildren = (): void => r.list(children, (write) => write())
  if (jsx.runtime === 'classic') {
    const tag = node.type === 'JSXElement' ? tagCode(r, opening!.name) : pathCode(r, node.openingFragment, jsx.fragment)
    r.out.writeFor(node.start, `${pathCode(r, node, jsx.factory)}(${tag},`)
    if (items.length > 0) r.emit('{', () => attributes(r, items), '},')
    else r.emit('null,')
    return r.emit(writeChildren, ')')
  }
  const isModule = r.analysis.format === 'module'
  if (isModule) r.slots.add(`${JSX_RUNTIME}*`)
  const runtime = isModule ? `$m$v["${JSX_RUNTIME}*"]` : `$m$.require(${quote(`${jsx.importSource}/jsx-runtime`)})`
  const key = items.find((it): it is T.JSXAttribute => it.type === 'JSXAttribute' && attributeName(it.name) === 'key')
  const several = children.length > 1 || node.children.some(({ type }) => type === 'JSXSpreadChild')
  const tag = opening ? tagCode(r, opening.name) : `${runtime}.Fragment`
  r.out.writeFor(node.start, `${runtime}.${several ? 'jsxs' : 'jsx'}(${tag},{`)
  attributes(
    r,
    items.filter((item) => item !== key),
  )
  if (children.length > 0) r.emit('children:', several && '[', writeChildren, several && ']')
  r.emit('}', key && ',', key && (() => attributeValue(r, key)), ')')
}

export const jsxRewrites: Rewrites = { JSXElement: element, JSXFragment: element }
