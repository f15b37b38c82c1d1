// Node's `util.types`, as far as printing needs it. Where the language has a brand check, a tag alone is not believed.

type Check = (value: unknown) => boolean

const { apply, getOwnPropertyDescriptor, getPrototypeOf } = Reflect
const { toString, isPrototypeOf } = Object.prototype
const typedArrayTag = getOwnPropertyDescriptor(getPrototypeOf(Uint8Array.prototype)!, Symbol.toStringTag)!.get!

const inherits =
  (prototype: object): Check =>
  (value) =>
    apply(isPrototypeOf, prototype, [value])

/** `name` is a method or getter that throws on anything but the real thing. A throw is slow, so few values get there. */
function branded({ prototype }: { prototype: object }, name: string): Check {
  const { get, value: method } = getOwnPropertyDescriptor(prototype, name)!
  const isCandidate = inherits(prototype)
  return (value) => {
    if (typeof value !== 'object' || value === null) return false
    if (!isCandidate(value) && getPrototypeOf(value) !== null) return false
    try {
      apply(get ?? method, value, [])
      return true
    } catch {
      return false
    }
  }
}

function tagged(tag: string): Check {
  return (value) => !(Symbol.toStringTag in Object(value)) && apply(toString, value, []) === `[object ${tag}]`
}

function either(...checks: Check[]): Check {
  return (value) => checks.some((check) => check(value))
}

const isAsyncGenerator = inherits(getPrototypeOf(async function* () {})!)
const isArrayBuffer = branded(ArrayBuffer, 'byteLength')
const boxes = {
  isStringObject: branded(String, 'valueOf'),
  isNumberObject: branded(Number, 'valueOf'),
  isBooleanObject: branded(Boolean, 'valueOf'),
  isBigIntObject: branded(BigInt, 'valueOf'),
  isSymbolObject: branded(Symbol, 'valueOf'),
}

export const valueTypes = {
  ...boxes,
  isBoxedPrimitive: either(...Object.values(boxes)),
  isAsyncFunction: either(inherits(getPrototypeOf(async function () {})!), isAsyncGenerator),
  isGeneratorFunction: either(inherits(getPrototypeOf(function* () {})!), isAsyncGenerator),
  isArrayBuffer,
  isAnyArrayBuffer: either(isArrayBuffer, branded(SharedArrayBuffer, 'byteLength')),
  isDataView: branded(DataView, 'buffer'),
  isTypedArray: (value: unknown): boolean => apply(typedArrayTag, value, []) !== undefined,
  isMap: branded(Map, 'size'),
  isSet: branded(Set, 'size'),
  isWeakMap: branded(WeakMap, 'has'),
  isWeakSet: branded(WeakSet, 'has'),
  isRegExp: branded(RegExp, 'source'),
  isDate: branded(Date, 'getTime'),
  isMapIterator: inherits(getPrototypeOf(new Map().keys())!),
  isSetIterator: inherits(getPrototypeOf(new Set().keys())!),
  isPromise: inherits(Promise.prototype),
  isArgumentsObject: tagged('Arguments'),
  isNativeError: tagged('Error'),
}
