// The specs that the kit adds to classes and schemas, and how to tell all of them apart.
import { isObject, misuse, needFunction, needName } from '../values.ts'
import type { Class, Contract, Conversion, Field, MemberSpec, Rule, Schema, Shape, Spec } from './types.ts'

/** Each contract's shape. Shapes are read at every check, so that they follow edits. */
export const shapes = new WeakMap<object, Shape>()

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- lets `(n) => n > 0` compile without an annotation
type Unstated = any

/** A named condition on a value that is present. The predicate is synchronous. */
export function rule<T = Unstated, U extends T = T>(name: string, predicate: (value: T) => value is U): Rule<NoInfer<U>>
export function rule<T = Unstated>(name: string, predicate: (value: T) => unknown): Rule<NoInfer<T>>
export function rule(name: string, predicate: (value: never) => unknown): Rule {
  needName("A rule's name", name)
  needFunction(`The predicate of the rule "${name}"`, predicate)
  return Object.freeze({ kind: 'rule', name, predicate })
}

/** Opts in to conversion: a value that is not an instance yet goes through the class's one-argument constructor. */
export function convert<const S extends Spec>(spec: S): Conversion<S> {
  needSpec('The argument of convert()', spec)
  return Object.freeze({ kind: 'conversion', spec })
}

/** Gives a member other names to be found under, or lets a member or a parameter be absent. */
export function field<const S extends Spec, const Alias extends PropertyKey = never, Optional extends boolean = false>(
  spec: S,
  options: { aliases?: readonly Alias[]; optional?: Optional } = {},
): Field<S, NoInfer<Alias>, NoInfer<Optional>> {
  needSpec('The first argument of field()', spec)
  if (!isObject(options)) throw misuse('The options of field()', '{ aliases, optional }', options)
  const { aliases = [], optional = false as Optional, ...others } = options
  const [unknown] = Object.keys(others)
  if (unknown) throw new TypeError(`field() has no option "${unknown}". Its options are aliases and optional.`)
  if (!isNameList(aliases)) throw misuse("A field's aliases", 'a list of names', aliases)
  return Object.freeze({ kind: 'field', spec, aliases, optional })
}

const ofKind = (value: unknown, kind: string): boolean => isObject(value) && value.kind === kind

export const isRule = (value: unknown): value is Rule => !isClass(value) && ofKind(value, 'rule')
export const isField = (value: unknown): value is Field => !isClass(value) && ofKind(value, 'field')
export const isConversion = (value: unknown): value is Conversion => !isClass(value) && ofKind(value, 'conversion')
export const isContract = (value: unknown): value is Contract => isObject(value) && shapes.has(value)
export const isSchema = (value: unknown): value is Schema => isObject(value) && '~standard' in value
export const isList = (value: unknown): value is readonly [Spec] => Array.isArray(value) && value.length === 1

export function isClass(value: unknown): value is Class {
  return typeof value === 'function' && isObject(value.prototype) && !isSchema(value)
}

export function isNameList(value: unknown): value is readonly PropertyKey[] {
  return Array.isArray(value) && value.every((name) => ['string', 'symbol', 'number'].includes(typeof name))
}

function needSpec(what: string, spec: unknown): void {
  if (isList(spec)) return needSpec(`${what}'s item`, spec[0])
  if (isClass(spec) || isSchema(spec) || isContract(spec) || isRule(spec) || isConversion(spec)) return
  throw misuse(
    what,
    'a class, a contract(), a rule(), a convert(), a Standard Schema, or a list such as [Number]',
    spec,
  )
}

export function needMemberSpec(what: string, spec: unknown): asserts spec is MemberSpec {
  if (!isField(spec)) needSpec(what, spec)
}

/** What a spec wants, for an error message. */
export function nameOf(spec: MemberSpec): string {
  if (isSchema(spec)) return 'a value that fits its schema'
  if (isList(spec)) return `a list of ${nameOf(spec[0])}`
  if (isField(spec) || isConversion(spec)) return nameOf(spec.spec)
  return spec.name || 'an instance of an anonymous class'
}
