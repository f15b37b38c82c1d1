// Decorators become a description that the kernel applies, so that a reload can apply one member's alone.
import type * as T from 'oxc-parser'
import { keyName, parametersOf, type Field } from '../ast.ts'
import { constructorOf, decoratorsOf, memberKey, membersOf, parameterDecorators } from '../members.ts'
import { usesStandardDecorators } from './fields.ts'
import { guarded, methodHead } from './functions.ts'
import { quote, type Rewriter } from './rewriter.ts'

type Decoratable = T.MethodDefinition | Field

/** A private method cannot be replaced, so a decorated one is kept in the class's record behind an accessor. */
export function isDecoratedPrivateMethod(r: Rewriter, member: T.MethodDefinition): boolean {
  return member.key.type === 'PrivateIdentifier' && usesStandardDecorators(r, member)
}

function decoratorList(r: Rewriter, decorators: readonly T.Decorator[], parameters: T.Function | undefined): void {
  r.out.write('decorators:[')
  for (const { expression } of decorators) r.emit(expression, ',')
  r.out.write('],parameters:[')
  for (const [index, parameter] of (parameters ? parametersOf(parameters) : []).entries()) {
    for (const { expression } of parameterDecorators(parameter)) r.emit(`[${index},`, expression, '],')
  }
  r.out.write(']')
}

function describeMember(r: Rewriter, member: Decoratable): void {
  const name = keyName(member)
  const isMethod = member.type === 'MethodDefinition'
  const kind = isMethod ? member.kind : member.type === 'AccessorProperty' ? 'accessor' : 'field'
  r.emit(`{key:${quote(memberKey(member, r.analysis.text))},kind:"${kind}",isStatic:${member.static},`)
  decoratorList(r, member.decorators, isMethod ? member.value : undefined)
  r.emit(',name:', name === undefined ? member.key : quote(name))
  if (member.key.type === 'PrivateIdentifier') {
    r.emit(`,access:{has:o=>${name} in o,get:o=>o.${name},set:(o,v)=>{o.${name}=v}}`)
    if (isMethod) {
      r.emit(
        ',value:{',
        () => methodHead(r, member.value, name!),
        () => guarded(r, member.value, 'method'),
      )
      r.emit(`}[${quote(name!)}]`)
    }
  }
  r.out.write('},')
}

/**
 * Describes the decorators of a whole class, or of `only` one member, or with `only` the class, its own.
 *
 *     @entity class A { @log run() {} }
 *     →    { decorators: [entity], parameters: [], members: [{ name: "run", kind: "method", decorators: [log], … }] }
 */
export function describeDecorators(r: Rewriter, node: T.Class, only?: Decoratable | T.Class): void {
  const includesOwn = !only || only === node
  r.out.write(`{legacy:${r.analysis.settings.experimentalDecorators},`)
  decoratorList(r, includesOwn ? node.decorators : [], includesOwn ? constructorOf(node) : undefined)
  r.out.write(',members:[')
  for (const member of membersOf(node)) {
    if (member.type === 'StaticBlock' || (only && only !== member) || decoratorsOf(member).length === 0) continue
    if (member.type !== 'MethodDefinition' || member.kind !== 'constructor') describeMember(r, member)
  }
  r.out.write(']}')
}
