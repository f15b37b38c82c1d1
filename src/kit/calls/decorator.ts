// One function that serves as a plain wrapper, a standard decorator and an experimental one.
import { isObject, needFunction, type Method } from '../values.ts'

/* eslint-disable @typescript-eslint/no-explicit-any -- TypeScript's own decorator contexts are constrained by `any` */
export type AnyFunction = (this: any, ...args: any[]) => any

/** As a decorator it leaves the member's type alone. */
export interface Decorator<F = AnyFunction> {
  <M extends F>(
    method: M,
    context: ClassMethodDecoratorContext<any> | ClassGetterDecoratorContext<any> | ClassSetterDecoratorContext<any>,
  ): M
  <M extends F>(value: undefined, context: ClassFieldDecoratorContext<any, M>): (initial: M) => M
  <M>(target: object, key: string | symbol, descriptor: TypedPropertyDescriptor<M>): TypedPropertyDescriptor<M>
}
/* eslint-enable @typescript-eslint/no-explicit-any */

/** `name` is the member's name when there is one; a lowered decorator may have lost the function's own. */
type Enhance = (inner: Method, name: string | undefined) => Method

export function createDecorator(label: string, enhance: Enhance): (...args: unknown[]) => unknown {
  function apply(inner: unknown, key?: string | symbol): Method {
    needFunction(key === undefined ? `What ${label} wraps` : `${String(key)}, which has ${label},`, inner)
    return enhance(inner, typeof key === 'symbol' ? `[${key.description}]` : key)
  }

  function refuse(what: string): never {
    throw new TypeError(`${label} cannot decorate ${what}. Put it on a method, or wrap a function with it.`)
  }

  function standard(value: unknown, { kind, name }: DecoratorContext): unknown {
    if (kind === 'class') refuse('a class')
    if (kind === 'accessor') refuse(`the auto-accessor ${String(name)}`)
    return kind === 'field' ? (initial: unknown) => apply(initial, name) : apply(value, name)
  }

  function experimental(key: string | symbol, descriptor: unknown): PropertyDescriptor {
    if (!isObject(descriptor)) refuse(`${String(key)} under experimentalDecorators`)
    const parts = ['value', 'get', 'set'].filter((part) => descriptor[part] !== undefined)
    return { ...descriptor, ...Object.fromEntries(parts.map((part) => [part, apply(descriptor[part], key)])) }
  }

  return (target, second, third) => {
    if (typeof second === 'string' || typeof second === 'symbol') return experimental(second, third)
    if (isObject(second) && 'kind' in second) return standard(target, second as unknown as DecoratorContext)
    // Only a class has a `prototype` that cannot be written.
    if (isObject(target) && Object.getOwnPropertyDescriptor(target, 'prototype')?.writable === false) refuse('a class')
    return apply(target)
  }
}
