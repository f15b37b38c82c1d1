// What a spec can be, and the TypeScript type that each one stands for.
/* eslint-disable @typescript-eslint/no-explicit-any -- `Function` says nothing of a signature; only `any` lets it be called */

/** Carries a type that has no value at run time. */
declare const carried: unique symbol

/** A class, even an abstract one or one with a private constructor, or `String`, `Symbol` and their like. */
export type Class = { readonly prototype: unknown; readonly name: string; readonly length: number }

export interface SchemaIssue {
  readonly message: string
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined
}

export type SchemaResult =
  { readonly value: unknown; readonly issues?: undefined } | { readonly issues: readonly SchemaIssue[] }

/** The part of the Standard Schema interface that the kit uses. */
export interface Schema<Input = unknown, Output = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => SchemaResult | Promise<SchemaResult>
    readonly types?: { readonly input: Input; readonly output: Output } | undefined
  }
}

export interface Rule<T = unknown> {
  readonly kind: 'rule'
  readonly name: string
  readonly predicate: (value: never) => unknown
  readonly [carried]?: T
}

export interface Conversion<S = Spec> {
  readonly kind: 'conversion'
  readonly spec: S
}

export interface Field<S = Spec, Alias extends PropertyKey = PropertyKey, Optional extends boolean = boolean> {
  readonly kind: 'field'
  readonly spec: S
  readonly aliases: readonly Alias[]
  readonly optional: Optional
}

/** `Given` differs from `T` where there are aliases or optional members, and `Copy` where something converts. */
export interface Contract<T = unknown, Given = T, Copy = T> {
  readonly name: string
  is(value: unknown): value is Given
  /** Returns the value itself, or throws a `TypeError` that names every fault. */
  assert<V>(value: V): V & Given
  /** A read-only window on the value, with the contract's names alone and its methods bound. */
  view(value: unknown): Readonly<T>
  /** A new plain object with the contract's names and converted values. */
  from(value: unknown): Copy
}

export type Spec =
  Class | Contract | Rule | Schema | { readonly kind: 'conversion'; readonly spec: Spec } | readonly [Spec]
export type MemberSpec = Spec | Field
export type SpecMap = { readonly [name: PropertyKey]: MemberSpec }
export type Shape = readonly PropertyKey[] | Class | Schema | SpecMap

/**
 * Where a value stands: `given` to `is` or `assert`, seen in a `view`, held in a `copy`, passed as an `argument` to a
 * checked function, or received by it as a `parameter`.
 */
export type Stage = 'given' | 'view' | 'copy' | 'argument' | 'parameter'

type Instance<C> = C extends StringConstructor ? string
  : C extends NumberConstructor ? number
  : C extends BooleanConstructor ? boolean
  : C extends BigIntConstructor ? bigint
  : C extends SymbolConstructor ? symbol
  : C extends FunctionConstructor ? (...args: any[]) => unknown
  : C extends ArrayConstructor ? unknown[]
  : C extends ObjectConstructor ? object
  : C extends abstract new (...args: never[]) => infer I ? I
  : C extends { prototype: infer I } ? I
  : never // prettier-ignore

type Convertible<S> = S extends StringConstructor | NumberConstructor | BooleanConstructor | BigIntConstructor
  ? string | number | bigint | boolean
  : S extends DateConstructor ? Date | string | number
  : S extends Schema<infer Input> ? Input
  : S extends Contract ? object
  : S extends readonly [infer Item] ? readonly Convertible<Item>[]
  : S extends new (source: infer Source) => infer I ? I | Source
  : Value<S, 'argument'> // prettier-ignore

export type Value<S, At extends Stage> = Spec extends S ? unknown
  : S extends Schema<infer Input, infer Output> ? (At extends 'copy' ? Output : Input)
  : S extends Contract<infer T, infer Given, infer Copy> ? (At extends 'view' ? T : At extends 'copy' ? Copy : Given)
  : S extends Rule<infer T> ? T
  : S extends Field<infer Inner, PropertyKey, infer Optional>
    ? Value<Inner, At> | (true extends Optional ? (At extends 'given' | 'argument' ? null | undefined : undefined) : never)
  : S extends Conversion<infer Inner>
    ? (At extends 'argument' ? Convertible<Inner> : Value<Inner, At extends 'parameter' ? 'copy' : At>)
  : S extends readonly [infer Item] ? (At extends 'argument' ? readonly Value<Item, At>[] : Value<Item, At>[])
  : Instance<S> // prettier-ignore

export type Flat<T> = { [K in keyof T]: T[K] } & {}

/** `unknown` includes `undefined`, yet a rule on unknown values still needs one. */
export type MayLack<S, At extends Stage> = S extends Rule ? false
  : S extends Field<infer Inner, PropertyKey, infer Optional> ? (true extends Optional ? true : MayLack<Inner, At>)
  : undefined extends Value<S, At> ? true : false // prettier-ignore

type Members<M, At extends Stage> = Flat<
  { -readonly [K in keyof M as MayLack<M[K], At> extends true ? never : K]: Value<M[K], At> } & {
    -readonly [K in keyof M as MayLack<M[K], At> extends true ? K : never]?: Value<M[K], At>
  }
>

type AliasesOf<S> = S extends Field<unknown, infer Alias> ? Alias : never
type Aliased<M> = { [K in keyof M]: [AliasesOf<M[K]>] extends [never] ? never : K }[keyof M]
type UnderAnyName<Name, S> = Name extends PropertyKey ? Members<Record<Name, S>, 'given'> : never

/** Inference from parameters intersects them: each aliased member must be there, under any one of its names. */
type Given<M> = [Aliased<M>] extends [never]
  ? Members<M, 'given'>
  : { [K in Aliased<M>]: (member: UnderAnyName<K | AliasesOf<M[K]>, M[K]>) => void }[Aliased<M>] extends (
        members: infer All,
      ) => void
    ? Members<Omit<M, Aliased<M>>, 'given'> & All
    : never

export type ContractOf<S> = S extends Schema<infer Input, infer Output> ? Contract<Input, Input, Output>
  : S extends readonly (infer Name extends PropertyKey)[] ? Contract<{ [K in Name]: NonNullable<unknown> }>
  : S extends Class ? Contract<Flat<Instance<S>>>
  : Contract<Members<S, 'view'>, Given<S>, Members<S, 'copy'>> // prettier-ignore

/** The type that a contract describes: `Infer<typeof Sender>`. */
export type Infer<C extends Contract> = Value<C, 'view'>
