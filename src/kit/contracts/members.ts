// Turns each kind of shape into one list of members.
import { chainOf, isAbsent, isObject } from '../values.ts'
import { isClass, isField, isNameList, isSchema, rule } from './spec.ts'
import type { Class, MemberSpec, Shape, Spec, SpecMap } from './types.ts'

export interface Member {
  name: PropertyKey
  spec: Spec
  aliases: readonly PropertyKey[]
  optional: boolean
}

const ANYTHING = rule('a value', () => true)
const SPEC_BY_TYPE: Partial<Record<string, Spec>> = {
  string: String,
  number: Number,
  boolean: Boolean,
  bigint: BigInt,
  function: Function,
}

const samples = new WeakMap<Class, { sources: string[]; fields: Member[] }>()

export function toMember(name: PropertyKey, spec: MemberSpec = ANYTHING): Member {
  if (isField(spec)) return { name, spec: spec.spec, aliases: spec.aliases, optional: spec.optional }
  return { name, spec, aliases: [], optional: false }
}

/** A schema does not list its names, so they are the ones that it finds in `value`. */
export function membersOf(shape: Shape, value: unknown): Member[] {
  if (isSchema(shape)) {
    const result = shape['~standard'].validate(value)
    const names = 'value' in result && isObject(result.value) ? Object.keys(result.value) : []
    return names.map((name) => ({ ...toMember(name), optional: true }))
  }
  if (isNameList(shape)) return shape.map((name) => toMember(name))
  if (isClass(shape)) return templateMembers(shape)
  return Reflect.ownKeys(shape).map((name) => toMember(name, (shape as SpecMap)[name]))
}

/** The member's value, under the first of its names that has one, and that name. */
export function readMember(object: Record<PropertyKey, unknown>, member: Member): [unknown, PropertyKey] {
  const own = object[member.name]
  for (const alias of isAbsent(own) ? member.aliases : []) {
    const value = object[alias]
    if (!isAbsent(value)) return [value, alias]
  }
  return [own, member.name]
}

function templateMembers(template: Class): Member[] {
  const members = new Map(fieldsOf(template).map((member) => [member.name, member]))
  for (const prototype of chainOf(template.prototype as object)) {
    if (prototype === Object.prototype) break
    for (const name of Reflect.ownKeys(prototype)) {
      const { value, get, set } = Object.getOwnPropertyDescriptor(prototype, name)!
      if (name === 'constructor' || members.has(name) || (set && !get)) continue
      if (get || typeof value === 'function') members.set(name, toMember(name, get ? ANYTHING : Function))
    }
  }
  return [...members.values()]
}

/** Only an instance shows a class's fields, so one is built, and again whenever the class's text has changed. */
function fieldsOf(template: Class): Member[] {
  const sources = chainOf(template)
    .filter(isClass)
    .map((each) => Function.prototype.toString.call(each))
  const known = samples.get(template)
  if (known?.sources.length === sources.length && known.sources.every((text, at) => text === sources[at])) {
    return known.fields
  }
  const fields = Object.entries(buildSample(template)).map(([name, value]) => ({
    ...toMember(name, Array.isArray(value) ? Array : SPEC_BY_TYPE[Number.isNaN(value) ? '' : typeof value]),
    optional: value === null,
  }))
  samples.set(template, { sources, fields })
  return fields
}

function buildSample(template: Class): object {
  try {
    return new (template as unknown as new () => object)()
  } catch {
    // A class that needs its arguments is a template of methods and accessors alone.
    return {}
  }
}
