// The members of a class that leave code, as the outline and the rewriter both see them.
import type * as T from 'oxc-parser'
import { boundNames, isErased, keyName, unwrap, type Field, type Member, type Node } from './ast.ts'

export function membersOf(node: T.Class): Member[] {
  return node.body.body.filter((member): member is Member => !isErased(member))
}

export function isField(member: Node): member is Field {
  return member.type === 'PropertyDefinition' || member.type === 'AccessorProperty'
}

export function constructorOf(node: T.Class): T.Function | undefined {
  for (const member of node.body.body) {
    if (member.type === 'MethodDefinition' && member.kind === 'constructor' && member.value.body) return member.value
  }
  return undefined
}

/** A class without a constructor gets one, which is known by the brace of the class's body. */
export function constructionId(node: T.Class): number {
  return (constructorOf(node) ?? node.body).start
}

export function instanceFields(node: T.Class): Field[] {
  return membersOf(node).filter((member): member is Field => isField(member) && !member.static && !member.declare)
}

export function parameterProperties(node: T.Class): string[] {
  const parameters = constructorOf(node)?.params ?? []
  return parameters.flatMap((parameter) => (parameter.type === 'TSParameterProperty' ? boundNames(parameter) : []))
}

/** The public fields that the class itself defines, in order. */
export function layoutOf(node: T.Class, defineFields: boolean): string[] {
  if (!defineFields) return []
  const names = instanceFields(node).flatMap((field) => {
    const isPublic = field.type === 'PropertyDefinition' && field.key.type !== 'PrivateIdentifier'
    return isPublic ? (keyName(field) ?? []) : []
  })
  return [...parameterProperties(node), ...names]
}

/** A member's decorators, then those of its parameters. */
export function decoratorsOf(member: Member): T.Decorator[] {
  if (member.type === 'StaticBlock') return []
  if (member.type !== 'MethodDefinition') return member.decorators
  return [...member.decorators, ...member.value.params.flatMap(parameterDecorators)]
}

export function parameterDecorators(parameter: Node): T.Decorator[] {
  return (parameter as { decorators?: T.Decorator[] }).decorators ?? []
}

export function isDecorated(node: T.Class): boolean {
  return node.decorators.length > 0 || membersOf(node).some((member) => decoratorsOf(member).length > 0)
}

/** Unique in a class, and the same in every version: `static get size`. */
export function memberKey(member: Exclude<Member, T.StaticBlock>, text: string): string {
  const half = member.type === 'MethodDefinition' && (member.kind === 'get' || member.kind === 'set')
  return `${member.static ? 'static ' : ''}${half ? `${member.kind} ` : ''}${memberName(member, text)}`
}

export function memberName(member: { key: Node; computed: boolean }, text: string): string {
  // A formatter may change the quotes.
  return keyName(member) ?? `[${text.slice(member.key.start, member.key.end).replaceAll('"', "'")}]`
}

/** The private field behind `accessor name`. */
export function storageOf(member: Field, text: string): string {
  const codes = [...memberName(member, text)].map((character) => character.codePointAt(0)!.toString(36))
  return `#$m$${member.static ? 's' : 'i'}${codes.join('_')}`
}

/** The `x` of an expression `this.x = …`. */
export function fieldOfAssignment(node: Node): string | undefined {
  if (node.type !== 'AssignmentExpression' || !['=', '??=', '||='].includes(node.operator)) return undefined
  const target = unwrap(node.left)
  if (target.type !== 'MemberExpression' || unwrap(target.object).type !== 'ThisExpression') return undefined
  return keyName({ key: target.property, computed: target.computed })
}

/** The same for a statement that is nothing else. */
export function assignedField(statement: Node): string | undefined {
  return statement.type === 'ExpressionStatement' ? fieldOfAssignment(unwrap(statement.expression)) : undefined
}
