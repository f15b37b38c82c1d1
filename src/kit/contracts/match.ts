// The one walk over a spec and a value that `is`, `assert`, `from` and `checked` share.
import { describe, isAbsent, isObject, isThenable, messageOf, type Method } from '../values.ts'
import { convertTo, isOfClass } from './classes.ts'
import { membersOf, readMember, type Member } from './members.ts'
import { isContract, isConversion, isList, isRule, isSchema, nameOf, shapes } from './spec.ts'
import type { Class, Contract, Rule, Schema, Spec } from './types.ts'

/**
 * `check` converts nothing, and `argument` only what `convert()` marks. `copy` also converts between built-in types
 * and takes a schema's output. `construct`, which is what `convert()` switches on, also calls constructors.
 */
export type Mode = 'check' | 'argument' | 'copy' | 'construct'

/** Where in the checked value something is, such as `to.emails[2]`. Text is built only when a fault is shown. */
export type Path = () => string

export const WHOLE_VALUE: Path = () => ''

const MOST_FAULTS_SHOWN = 50

/** Collects the faults in one value. Each method returns the value to go on with, which is void after a fault. */
export class Match {
  readonly #faults: (() => string)[] = []

  get fits(): boolean {
    return this.#faults.length === 0
  }

  /** Throws the faults, if there are any, on one line after `headline`. */
  settle(headline: () => string): void {
    if (this.fits) return
    const shown = this.#faults.slice(0, MOST_FAULTS_SHOWN).map((text) => text())
    if (shown.length < this.#faults.length) shown.push(`and ${this.#faults.length - shown.length} more`)
    throw new TypeError(`${headline()}: ${shown.join('; ')}`)
  }

  member({ spec, optional }: Member, value: unknown, path: Path, mode: Mode): unknown {
    return optional && isAbsent(value) ? undefined : this.value(spec, value, path, mode)
  }

  value(spec: Spec, value: unknown, path: Path, mode: Mode): unknown {
    if (isConversion(spec)) return this.value(spec.spec, value, path, mode === 'check' ? mode : 'construct')
    // A schema has its own way to say that a value may be absent.
    if (isSchema(spec)) return this.#schema(spec, value, path, mode)
    if (isAbsent(value)) return this.#refuse(spec, value, path)
    if (isContract(spec)) return this.#contract(spec, value, path, mode)
    if (isRule(spec)) return this.#rule(spec, value, path)
    if (isList(spec)) return this.#list(spec, value, path, mode)
    return this.#instance(spec, value, path, mode)
  }

  #contract(contract: Contract, value: unknown, path: Path, mode: Mode): unknown {
    if (!isObject(value)) return this.#refuse(contract, value, path)
    const shape = shapes.get(contract)!
    if (isSchema(shape)) return this.#schema(shape, value, path, mode)
    const copies = converts(mode)
    const entries: [PropertyKey, unknown][] = []
    for (const member of membersOf(shape, value)) {
      let found: unknown, name: PropertyKey
      try {
        ;[found, name] = readMember(value, member)
      } catch (thrown) {
        this.#fault(join(path, member.name), () => `reading it threw: ${messageOf(thrown)}`)
        continue
      }
      const place = join(path, member.name, () => {
        if (name !== member.name) return `given as ${String(name)}`
        return isAbsent(found) && member.aliases.length > 0 ? `or ${member.aliases.map(String).join(', ')}` : ''
      })
      const result = this.member(member, found, place, copies ? 'copy' : 'check')
      if (!copies || result === undefined) continue
      // A class's method needs the original's private members, which a copy cannot have.
      const isMethod = typeof found === 'function' && result === found && !Object.hasOwn(value, name)
      entries.push([member.name, isMethod ? (found as Method).bind(value) : result])
    }
    return copies ? Object.fromEntries(entries) : value
  }

  #list(spec: readonly [Spec], value: unknown, path: Path, mode: Mode): unknown {
    if (!Array.isArray(value)) return this.#refuse(spec, value, path)
    const items = Array.from(value, (item, index) => this.value(spec[0], item, join(path, index), mode))
    return converts(mode) || items.some((item, index) => item !== value[index]) ? items : value
  }

  #rule(rule: Rule, value: unknown, path: Path): unknown {
    let verdict: unknown
    try {
      verdict = rule.predicate(value as never)
    } catch (thrown) {
      return this.#refuse(rule, value, path, messageOf(thrown))
    }
    needSynchronous(() => `The rule "${rule.name}"`, verdict)
    return verdict ? value : this.#refuse(rule, value, path)
  }

  #schema(schema: Schema, value: unknown, path: Path, mode: Mode): unknown {
    const result = schema['~standard'].validate(value)
    needSynchronous(() => (path() ? `The schema of ${path()}` : 'The schema'), result)
    if (!result.issues) return converts(mode) ? result.value : value
    for (const { message, path: keys = [] } of result.issues) {
      const place = keys.reduce<Path>((start, key) => join(start, typeof key === 'object' ? key.key : key), path)
      this.#fault(place, () => (keys.length === 0 ? `${message} (got ${describe(value)})` : message))
    }
    return undefined
  }

  #instance(type: Class, value: unknown, path: Path, mode: Mode): unknown {
    if (isOfClass(type, value)) return converts(mode) && type === Array ? [...(value as unknown[])] : value
    if (!converts(mode)) return this.#refuse(type, value, path)
    try {
      return convertTo(type, value, mode === 'construct') ?? this.#refuse(type, value, path, 'it cannot be converted')
    } catch (thrown) {
      return this.#refuse(type, value, path, `it cannot be converted: ${messageOf(thrown)}`)
    }
  }

  #refuse(spec: Spec, value: unknown, path: Path, reason?: string): undefined {
    this.#fault(path, () => {
      const got = value === undefined ? 'but it is missing' : `got ${describe(value)}`
      return `wanted ${nameOf(spec)}, ${got}${reason ? ` (${reason})` : ''}`
    })
  }

  #fault(path: Path, text: () => string): void {
    this.#faults.push(() => (path() ? `${path()}: ${text()}` : text()))
  }
}

function converts(mode: Mode): boolean {
  return mode === 'copy' || mode === 'construct'
}

function join(path: Path, key: PropertyKey, remark?: () => string): Path {
  return () => {
    const start = path()
    const step = typeof key !== 'string' ? `[${String(key)}]` : start ? `.${key}` : key
    return start + step + (remark?.() ? ` (${remark()})` : '')
  }
}

function needSynchronous<T>(what: () => string, result: T): asserts result is Exclude<T, PromiseLike<unknown>> {
  if (!isThenable(result)) return
  result.then(undefined, () => {}) // nobody will await it, and its rejection must not end the program
  throw new TypeError(`${what()} is asynchronous, but checks are synchronous. Await that check yourself.`)
}
