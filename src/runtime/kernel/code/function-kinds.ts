// Makes a plain function pass for an async function or a generator.
import type { FunctionKind } from '../../shapes.ts'

const SAMPLES: Record<FunctionKind, () => object> = {
  sync: () => () => {},
  async: () => async () => {},
  generator: () => function* () {},
  'async-generator': () => async function* () {},
}
const INSPECT = Symbol.for('nodejs.util.inspect.custom')
const disguised = new WeakSet<object>()

/** `util.inspect` asks V8 for a function's kind, so it is handed a real one with the same properties. */
function printAs(prototype: object, kind: FunctionKind): void {
  if (kind === 'sync' || Object.hasOwn(prototype, INSPECT)) return
  function value(this: object): object {
    if (!disguised.has(this)) return this
    const descriptors = Object.getOwnPropertyDescriptors(this)
    delete descriptors.prototype
    return Object.defineProperties(SAMPLES[kind](), descriptors)
  }
  Object.defineProperty(prototype, INSPECT, { value, configurable: true, writable: true })
}

export function setKind(target: object, kind: FunctionKind): void {
  const prototype = Object.getPrototypeOf(SAMPLES[kind]()) as object
  printAs(prototype, kind)
  disguised.add(target)
  Reflect.setPrototypeOf(target, prototype)
}

export function kindOf(target: object): FunctionKind | undefined {
  const prototype: unknown = Object.getPrototypeOf(target)
  return (Object.keys(SAMPLES) as FunctionKind[]).find((kind) => Object.getPrototypeOf(SAMPLES[kind]()) === prototype)
}
