// Where a mock goes: which function to intercept, and which of its calls are meant.
import { findBridge, needBridge } from '../bridge.ts'
import { isObject, isPlainObject, misuse, needFunction, type Method } from '../values.ts'
import { createWrapper, interceptWrapper, type Interception, type Wrap } from './wrapper.ts'

export interface Site {
  /** The function whose calls are intercepted. */
  readonly callee: Method
  /** Whether a call with this receiver is meant. */
  covers(self: unknown): boolean
  /** Until this comes off, `callee` can be intercepted. */
  readonly hold: Interception
  /** Whether the mocked property has come to hold another function, as with a new decorator or an override. */
  isDisplaced?(): boolean
}

/** The object on which each stand-in has replaced a property. */
const patched = new WeakMap<Method, object>()

const passThrough: Wrap = (real) => real

export function intercept(callee: Method, wrap: Wrap): Interception | undefined {
  return interceptWrapper(callee, wrap) ?? findBridge()?.intercept(callee, (real) => wrap(real as Method))
}

/** Reads `[fn, fake?]` or `[target, key, fake?]`. Nothing is touched until `open` is called. */
export function readMock(args: readonly unknown[]): { open(): Site; fake: Method | undefined } {
  const [target, second, third] = args
  const isMethod = typeof second === 'string' || typeof second === 'symbol'
  const fake = isMethod ? third : second
  if (fake !== undefined) needFunction('A fake', fake)
  return { open: () => (isMethod ? openMethod(target, second) : openFunction(target)), fake }
}

function openFunction(callee: unknown): Site {
  needFunction('What is mocked', callee)
  const hold = intercept(callee, passThrough)
  if (hold) return { callee, covers: () => true, hold }
  const instead = "mock it where it is looked up, with mock(object, 'name', fake)"
  needBridge('Mocking a function', `, or ${instead}`)
  throw new TypeError(
    `${callee.name || 'This function'} is not a top-level function or a class's method in a live file: ${instead}.`,
  )
}

function openMethod(target: unknown, key: string | symbol): Site {
  if (!isObject(target)) throw misuse(`The owner of the mocked ${String(key)}`, 'an object', target)
  const method = target[key]
  if (method === undefined && isObject(target.prototype) && key in target.prototype) {
    const prototype = `${String(target.name)}.prototype`
    throw new TypeError(`${String(key)} is an instance method. Mock it on ${prototype} or on an instance.`)
  }
  needFunction(`The mocked ${String(key)}`, method)
  const hold = intercept(method, passThrough)
  const isDisplacedFrom = (callee: Method) => (): boolean => {
    const present = findValue(target, key)
    return typeof present === 'function' && present !== callee
  }
  if (hold && (!hold.isArrow || Object.hasOwn(target, key))) {
    const covers = hold.isArrow ? (): boolean => true : receiversOf(target, key, method)
    return { callee: method, covers, hold, isDisplaced: isDisplacedFrom(method) }
  }
  hold?.remove()
  const callee = replaceProperty(target, key, method)
  return { callee, covers: () => true, hold: intercept(callee, passThrough)!, isDisplaced: isDisplacedFrom(callee) }
}

/** Looks without calling a getter. */
function findValue(holder: object | null, key: PropertyKey): unknown {
  if (!holder) return undefined
  const own = Object.getOwnPropertyDescriptor(holder, key)
  return own ? own.value : findValue(Object.getPrototypeOf(holder) as object | null, key)
}

/** A function is shared by all who inherit or hold it, but the mock is for `target` alone. */
function receiversOf(target: object, key: PropertyKey, method: Method): (self: unknown) => boolean {
  const isTarget = (self: unknown): boolean =>
    self === target || Object.prototype.isPrototypeOf.call(target, self as object)
  if (!Object.hasOwn(target, key)) return isTarget
  const definesIt =
    patched.get(method) === target ||
    typeof target === 'function' ||
    Object.hasOwn(target, 'constructor') ||
    Reflect.get(target, Symbol.toStringTag) === 'Module'
  if (definesIt) return () => true
  // `const { query } = db` calls without a receiver.
  return isPlainObject(target) ? (self) => self === undefined || isTarget(self) : isTarget
}

function replaceProperty(target: Record<PropertyKey, unknown>, key: PropertyKey, method: Method): Method {
  const before = Object.getOwnPropertyDescriptor(target, key)
  const standIn = createWrapper(
    method,
    function (...args) {
      const real = before ? method : (Reflect.get(Object.getPrototypeOf(target), key, target) as Method)
      return real.apply(this, args)
    },
    function restore() {
      // If a reload or the program has put something newer there, that stays.
      if (Object.getOwnPropertyDescriptor(target, key)?.value !== standIn) return
      if (before) Reflect.defineProperty(target, key, before)
      else Reflect.deleteProperty(target, key)
    },
  )
  const fresh = { configurable: true, writable: true, enumerable: before?.enumerable ?? false }
  if (!Reflect.defineProperty(target, key, { ...(before && 'value' in before ? before : fresh), value: standIn })) {
    throw new TypeError(`${String(key)} cannot be mocked: it is not live code, and its object is frozen or read-only.`)
  }
  patched.set(standIn, target)
  return standIn
}
