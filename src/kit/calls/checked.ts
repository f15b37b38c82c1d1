import { Match } from '../contracts/match.ts'
import { toMember } from '../contracts/members.ts'
import { needMemberSpec } from '../contracts/spec.ts'
import type { MayLack, MemberSpec, Stage, Value } from '../contracts/types.ts'
import { isObject, misuse, type Method } from '../values.ts'
import { createDecorator, type Decorator } from './decorator.ts'
import { parameterNames } from './parameters.ts'
import { createWrapper, innermost } from './wrapper.ts'

type Values<Specs, At extends Stage> = { -readonly [K in keyof Specs]: Value<Specs[K], At> }
type Received<Specs> = Values<Specs, 'parameter'> extends infer All extends unknown[] ? All : never

type Accepting<Specs> = (...args: [...Received<Specs>, ...never[]]) => unknown

/** The parameters that have no spec. */
type Beyond<Specs, Args extends unknown[]> = Specs extends readonly [unknown, ...infer Others]
  ? Beyond<Others, Args extends [unknown?, ...infer Rest] ? Rest : []>
  : Args

/** What a caller passes: optional parameters at the end may be left out. */
type Passed<Specs, Tail extends unknown[] = []> = Specs extends readonly [...infer Before, infer Last]
  ? MayLack<Last, 'argument'> extends true
    ? Passed<Before, [Value<Last, 'argument'>?, ...Tail]>
    : [...Extract<Values<Specs, 'argument'>, unknown[]>, ...Tail]
  : Specs extends readonly []
    ? Tail
    : Extract<Values<Specs, 'argument'>, unknown[]>

/** Validates each argument against the spec at its position, before the function runs. */
export function checked<const Specs extends readonly MemberSpec[], R, This = unknown>(
  specs: Specs,
  fn: (this: This, ...args: Received<Specs>) => R,
): unknown extends This ? (...args: Passed<Specs>) => R : (this: This, ...args: Passed<Specs>) => R
/** The same for a function that has more parameters than specs. */
export function checked<const Specs extends readonly MemberSpec[], F extends Accepting<Specs>>(
  specs: Specs,
  fn: F,
): (...args: [...Extract<Values<Specs, 'argument'>, unknown[]>, ...Beyond<Specs, Parameters<F>>]) => ReturnType<F>
/** The same as a method decorator. */
export function checked<const Specs extends readonly MemberSpec[]>(specs: Specs): Decorator<Accepting<Specs>>
export function checked(specs: readonly MemberSpec[], ...fn: unknown[]): unknown {
  if (!Array.isArray(specs)) throw misuse('The first argument of checked()', 'a list of specs, one a parameter', specs)
  for (const [index, spec] of specs.entries()) needMemberSpec(`Spec ${index + 1} of checked()`, spec)
  const decorator = createDecorator('checked()', (inner, name) => guard(specs, inner, name))
  return fn.length > 0 ? decorator(fn[0]) : decorator
}

function guard(specs: readonly MemberSpec[], inner: Method, memberName: string | undefined): Method {
  const original = innermost(inner)
  const parameters = specs.map((spec, index) => ({
    index,
    member: toMember(index, spec),
    path: () => parameterNames(original)[index] ?? `argument ${index + 1}`,
  }))

  function check(args: unknown[], self: unknown): unknown[] {
    const match = new Match()
    const result = [...args]
    for (const { index, member, path } of parameters) {
      const value = match.member(member, args[index], path, 'argument')
      if (index < args.length || value !== undefined) result[index] = value
    }
    match.settle(() => `Bad call of ${titleOf(self)}`)
    return result
  }

  function titleOf(self: unknown): string {
    if (memberName === undefined) return original.name || 'an anonymous function'
    const owner = typeof self === 'function' ? self : isObject(self) ? self.constructor : undefined
    return owner?.name ? `${owner.name}.${memberName}` : memberName
  }

  return createWrapper(inner, function (...args) {
    let accepted: unknown[]
    try {
      accepted = check(args, this)
    } catch (error) {
      // An async function never throws: its callers expect a rejection.
      if (Object.prototype.toString.call(original) === '[object AsyncFunction]') return Promise.reject(error)
      throw error
    }
    return inner.apply(this, accepted)
  })
}
