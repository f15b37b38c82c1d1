// What a statement or tag declares, before any name is resolved.
import type * as T from 'oxc-parser'
import { boundNames, isClass, isErased, isFunction, keyName, memberPath, type Identifier, type Node } from './ast.ts'
import type { Variable } from './scope.ts'

export function isStrict(body: readonly Node[]): boolean {
  return body.some((statement) => statement.type === 'ExpressionStatement' && statement.directive === 'use strict')
}

export function isIntrinsic(tag: string): boolean {
  return (tag[0]! >= 'a' && tag[0]! <= 'z') || tag.includes('-')
}

export function enumMemberName({ id }: T.TSEnumMember): string {
  return id.type === 'TemplateLiteral' ? id.quasis[0]!.value.cooked! : keyName({ key: id, computed: false })!
}

export function declarationOf({ kind }: T.VariableDeclaration): 'var' | 'let' | 'const' {
  return kind === 'var' || kind === 'let' ? kind : 'const'
}

/** The variables that an `export` statement declares. */
export function exportedBy(statement: Node): [string, Variable['kind']][] {
  const node = statement.type === 'ExportNamedDeclaration' && !isErased(statement) ? statement.declaration : null
  if (!node) return []
  if (node.type === 'VariableDeclaration') {
    return node.declarations.flatMap(({ id }) => boundNames(id)).map((name) => [name, declarationOf(node)])
  }
  const { name } = memberPath(node.id!).root as Identifier
  if (node.type === 'TSImportEqualsDeclaration') return [[name, 'const']]
  return [[name, isFunction(node) ? 'function' : isClass(node) ? 'class' : 'var']]
}
