import { isPlainObject, misuse, needName, printAs } from '../values.ts'
import { declareContract } from './identity.ts'
import { Match, WHOLE_VALUE, type Mode } from './match.ts'
import { isClass, isNameList, isSchema, needMemberSpec, shapes } from './spec.ts'
import type { Contract, ContractOf, MemberSpec, Shape } from './types.ts'
import { createView } from './view.ts'

/**
 * An interface that is checked at run time. Anything with the right members satisfies it, whatever its class. The
 * shape is a list of names, a class to use as a template, a map from names to specs, or a Standard Schema.
 */
export function contract<const S extends Shape>(name: string, shape: S): ContractOf<S>
/** With a type argument, which can say what a spec cannot, such as a method's signature. */
export function contract<T extends object = never>(
  name: string,
  shape: NoInfer<{ readonly [K in keyof T]-?: MemberSpec } | readonly (keyof T)[]>,
): Contract<T>
export function contract(name: string, shape: Shape): Contract {
  needName("A contract's name", name)
  needShape(name, shape)
  return declareContract(name, shape, () => createContract(name))
}

function createContract(name: string): Contract {
  function demand(value: unknown, mode: Mode): unknown {
    const match = new Match()
    const result = match.value(self, value, WHOLE_VALUE, mode)
    match.settle(() => (mode === 'copy' ? `Cannot convert to ${name}` : `The value does not satisfy ${name}`))
    return result
  }

  const self: Contract = {
    name,
    is(value): value is unknown {
      const match = new Match()
      match.value(self, value, WHOLE_VALUE, 'check')
      return match.fits
    },
    assert: <V>(value: V) => demand(value, 'check') as V,
    view: (value) => createView(self, demand(value, 'check') as Record<PropertyKey, unknown>),
    from: (value) => demand(value, 'copy'),
  }
  return printAs(self, () => `[contract ${name}]`)
}

function needShape(name: string, shape: unknown): void {
  if (isNameList(shape) || isClass(shape) || isSchema(shape)) return
  if (!isPlainObject(shape) || shapes.has(shape as object)) {
    throw misuse(`The shape of ${name}`, 'a list of names, a class, a map of specs or a Standard Schema', shape)
  }
  for (const key of Reflect.ownKeys(shape as object)) {
    needMemberSpec(`${name}.${String(key)}`, Reflect.get(shape as object, key))
  }
}
