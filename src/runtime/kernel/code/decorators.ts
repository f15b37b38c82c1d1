// Applies decorators, both the standard ones and TypeScript's experimental ones.
import type { ClassRecord, Constructor } from './class-record.ts'

type Method = (this: unknown, ...args: unknown[]) => unknown

interface Decorated {
  decorators: Method[]
  parameters: [index: number, decorator: Method][]
}

interface MemberDescription extends Decorated {
  key: string
  name: string | symbol
  kind: 'method' | 'get' | 'set' | 'field' | 'accessor'
  isStatic: boolean
  /** Only a private member comes with these. */
  access?: { has(object: object): boolean; get(object: object): unknown; set(object: object, value: unknown): void }
  value?: Method
}

export interface Description extends Decorated {
  legacy: boolean
  members: MemberDescription[]
}

export interface Applied {
  /** Each maps a field's first value. */
  initialisers: Method[]
  /** From `addInitializer`. */
  added: Method[]
  value?: Method
  isMethod: boolean
  isStatic: boolean
}

export interface Decorations {
  members: Map<string, Applied>
  metadata: object
  added: Method[]
  result: Constructor
}

const CONTEXT_KINDS = { method: 'method', get: 'getter', set: 'setter', field: 'field', accessor: 'accessor' }

function metadataSymbol(): symbol {
  return (Symbol as { metadata?: symbol }).metadata ?? Symbol.for('Symbol.metadata')
}

function expectFunction(value: unknown, name: string | symbol): Method {
  if (typeof value === 'function') return value as Method
  throw new TypeError(`A decorator of ${String(name)} gave ${typeof value} where a function or nothing was expected`)
}

function applyLegacyMember(
  owner: Constructor,
  { name, kind, isStatic, decorators, parameters }: MemberDescription,
): void {
  const target = isStatic ? owner : owner.prototype
  let descriptor = kind === 'field' ? undefined : Object.getOwnPropertyDescriptor(target, name)
  for (const [index, decorator] of parameters.toReversed()) decorator(target, name, index)
  for (const decorator of decorators.toReversed()) {
    descriptor = (decorator(target, name, descriptor) as PropertyDescriptor | undefined) || descriptor
  }
  if (descriptor) Object.defineProperty(target, name, descriptor)
}

function applyMember(owner: Constructor, member: MemberDescription, metadata: object): Applied {
  const { name, kind, isStatic } = member
  const target = isStatic ? owner : owner.prototype
  const applied: Applied = { initialisers: [], added: [], isMethod: kind !== 'field' && kind !== 'accessor', isStatic }
  const slot = kind === 'method' ? 'value' : (kind as 'get' | 'set')
  const descriptor: PropertyDescriptor = member.access
    ? { [slot]: member.value }
    : { ...Object.getOwnPropertyDescriptor(target, name) }
  const { has, get, set } = member.access ?? {
    has: (object: object) => name in object,
    get: (object: object): unknown => Reflect.get(object, name),
    set: (object: object, value: unknown) => void Object.assign(object, { [name]: value }),
  }
  const access = { has, ...(kind !== 'set' && { get }), ...(kind !== 'get' && kind !== 'method' && { set }) }
  const addInitializer = (call: unknown): void => void applied.added.push(expectFunction(call, name))
  for (const decorator of member.decorators.toReversed()) {
    const context = { kind: CONTEXT_KINDS[kind], name, static: isStatic, private: Boolean(member.access) }
    const pair = kind === 'accessor' ? { get: descriptor.get, set: descriptor.set } : undefined
    const result = decorator(applied.isMethod ? descriptor[slot] : pair, {
      ...context,
      access,
      metadata,
      addInitializer,
    })
    if (result === undefined) continue
    if (applied.isMethod) descriptor[slot] = expectFunction(result, name)
    else if (kind === 'field') applied.initialisers.unshift(expectFunction(result, name))
    else {
      const { init, get = descriptor.get, set = descriptor.set } = result as PropertyDescriptor & { init?: Method }
      Object.assign(descriptor, { get, set })
      if (init) applied.initialisers.unshift(expectFunction(init, name))
    }
  }
  if (member.access) applied.value = descriptor[slot] as Method
  else if (kind !== 'field') Object.defineProperty(target, name, descriptor)
  return applied
}

/** Returns the class, or what its decorators put in its place. */
export function decorate(record: ClassRecord, { legacy, members, decorators, parameters }: Description): Constructor {
  const owner = record.value
  const inherited = (Reflect.get(Object.getPrototypeOf(owner) as object, metadataSymbol()) ?? null) as object | null
  const previous = record.decorations
  const metadata = previous?.metadata ?? (Object.create(inherited) as object)
  const next: Decorations = { members: new Map(previous?.members), metadata, added: [], result: owner }
  record.decorations = next
  const rank = ({ kind, isStatic }: MemberDescription): number =>
    legacy ? Number(isStatic) : Number(!isStatic) + (kind === 'field' ? 2 : 0)
  for (const member of members.toSorted((a, b) => rank(a) - rank(b))) {
    if (legacy) applyLegacyMember(owner, member)
    else next.members.set(member.key, applyMember(owner, member, metadata))
  }
  for (const [index, decorator] of parameters.toReversed()) decorator(owner, undefined, index)
  const { name } = owner
  const addInitializer = (call: unknown): void => void next.added.push(expectFunction(call, name))
  for (const decorator of decorators.toReversed()) {
    const result = legacy
      ? decorator(next.result)
      : decorator(next.result, { kind: 'class', name, metadata, addInitializer })
    if (legacy ? result : result !== undefined) next.result = expectFunction(result, name) as unknown as Constructor
  }
  if (legacy) return next.result
  const property = { value: metadata, enumerable: true, configurable: true, writable: true }
  Object.defineProperty(next.result, metadataSymbol(), property)
  for (const { key } of members) {
    const { isMethod, isStatic, added } = next.members.get(key)!
    if (isMethod && isStatic) for (const call of added) call.call(owner)
  }
  return next.result
}

export function finishClass({ decorations }: ClassRecord): void {
  for (const call of decorations!.added) call.call(decorations!.result)
}

/** Runs what a field's decorators added, or without a key, what those of the instance methods did. */
export function runAdded({ decorations }: ClassRecord, key: string, receiver: object): void {
  for (const [own, { added, isMethod, isStatic }] of decorations?.members ?? []) {
    if (key ? own === key : isMethod && !isStatic) for (const call of added) call.call(receiver)
  }
}
