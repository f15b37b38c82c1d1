// The constructor that a class is first made with, and the ones that later take over from it.
import type * as T from 'oxc-parser'
import type { FieldPlan, Piece } from '../../shapes.ts'
import { keyName, type Field } from '../ast.ts'
import { constructionId, constructorOf, instanceFields, parameterProperties } from '../members.ts'
import { fieldAssignments } from './fields.ts'
import { parametersAndBody } from './functions.ts'
import { addSite, guard, tableOf } from './guards.ts'
import { quote, type Rewriter } from './rewriter.ts'

interface Body {
  guard: string
  /** Writes, as one expression, what the class does before the constructor's own statements. */
  setUp: (() => void) | undefined
  /** Whether a base class's constructor is written as a derived one. */
  callsBridge?: boolean
}

function signatureAndBody(r: Rewriter, node: T.Class, { guard, setUp, callsBridge }: Body): void {
  const constructor = constructorOf(node)
  const opening = (): void => r.emit(callsBridge && 'super();', setUp, setUp && ';')
  if (!constructor) {
    r.out.writeFor(node.start, '(){')
    r.emit(guard)
    if (node.superClass) r.out.writeFor(node.start, 'super(...arguments);')
    return r.emit(opening, '}')
  }
  const outer = r.afterSuper
  r.afterSuper = node.superClass ? setUp : undefined
  parametersAndBody(r, constructor, {
    guard: r.plain ? undefined : () => guard,
    opening: node.superClass ? undefined : opening,
  })
  r.afterSuper = outer
}

function assignParameters(node: T.Class): string {
  return parameterProperties(node)
    .map((name) => `this.${name}=${name}`)
    .join()
}

export function addConstructorSite(r: Rewriter, node: T.Class, form: 'constructor' | 'body'): number {
  const id = constructionId(node)
  return addSite(r, { id, end: constructorOf(node)?.end ?? id, kind: 'sync', form })
}

/**
 * Only this constructor can give an object the class's private fields. So a derived class's newer constructor comes
 * back here with `raw` set, for an object that has them and nothing else.
 *
 *     constructor(a) { if (…) { if (!$m$k0.raw) return $m$k0.b1(new.target, arguments); super(...arguments); return } … }
 */
export function firstConstructor(r: Rewriter, node: T.Class, site: number): void {
  const table = tableOf(r)
  const forward = (body: string): string =>
    node.superClass
      ? `{if(!${table}.raw)return ${body}(new.target,arguments);${table}.raw=false;super(...arguments);return}`
      : `return ${body}.apply(this,arguments)`
  const parameters = assignParameters(node)
  const assignsFields = !r.analysis.defineFields && instanceFields(node).length > 0
  if (r.plain && !constructorOf(node) && !assignsFields) return
  const fields = (): void => fieldAssignments(r, node, { table })
  const setUp = (): void => r.emit(parameters, assignsFields && parameters && ',', assignsFields && fields)
  r.out.writeFor(constructionId(node), 'constructor')
  const check = r.plain ? '' : guard(r, site, forward)
  signatureAndBody(r, node, { guard: check, setUp: parameters || assignsFields ? setUp : undefined })
}

/** `$m$f` sets the fields. It is a function of its own, where the constructor's parameters hide nothing. */
function laterFields(r: Rewriter, node: T.Class, { kept, dropped, stamps }: FieldPlan): void {
  const { defineFields } = r.analysis
  const keys = new Map<Field, string>()
  for (const field of instanceFields(node)) {
    if (keyName(field) !== undefined) continue
    keys.set(field, `$m$c${keys.size}`)
    r.emit(`const ${keys.get(field)}=`, field.key, ';')
  }
  r.emit('const $m$f={__proto__:$m$.home(false),f(){let $m$t;', stamps && '$m$.stamp(this);')
  for (const name of dropped.toReversed()) r.emit(`$m$.drop(this,${quote(name)});`)
  for (const name of defineFields ? parameterProperties(node) : []) {
    if (!kept.includes(name)) r.emit(`$m$.define(this,${quote(name)},void 0);`)
  }
  fieldAssignments(r, node, { table: '$m$.hostTable', keys, present: defineFields ? new Set(kept) : undefined })
  r.emit('}}.f;')
}

/**
 * A base class's newer constructor is a method that is called on the new object. Any other is that of a class which
 * extends a bridge back to the first constructor.
 */
export function laterConstructor(
  r: Rewriter,
  node: T.Class,
  { asMethod, fields }: Piece & { type: 'construction' },
): void {
  if (fields) laterFields(r, node, fields)
  const steps = [fields && '$m$f.call(this)', assignParameters(node)].filter(Boolean)
  const setUp = (): void => r.emit((r.analysis.defineFields ? steps : steps.toReversed()).join())
  const check = guard(r, addConstructorSite(r, node, 'body'))
  r.emit('return ', asMethod ? '{__proto__:$m$.home(false),constructor' : 'class extends $m$.bridge(){constructor')
  signatureAndBody(r, node, {
    guard: check,
    setUp: steps.length > 0 ? setUp : undefined,
    callsBridge: !asMethod && !node.superClass,
  })
  r.emit(asMethod ? '}.constructor' : '}')
}
