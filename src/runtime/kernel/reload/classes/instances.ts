// Finds the live instances of a class.
import type { Realm } from '../../../ports.ts'
import { homes, type ClassRecord } from '../../code/class-record.ts'
import type { Identity } from '../../code/identity.ts'
import type { Reload } from '../reload.ts'

/** Enough to tell when they have all gone, in the usual case, without holding a reference for each of a million. */
export const WATCHED = 1000
const SEPARATE_SEARCHES = 4

/** The instances of a class, or of a function that is written as a constructor. */
export interface Population {
  identity: Identity
  prototype: object
  instances(): object[]
}

function isPrototype(object: object): boolean {
  const constructor: unknown = Object.getOwnPropertyDescriptor(object, 'constructor')?.value
  return typeof constructor === 'function' && constructor.prototype === object
}

export function findInstances(realm: Realm, prototype: object): object[] {
  return onlyInstances(realm.findObjects(prototype), prototype)
}

function onlyInstances(candidates: object[], prototype: object): object[] {
  const verdicts = new Map<object, boolean>([[prototype, true]])
  const makesInstances = (parent: object): boolean => {
    if (!verdicts.has(parent)) verdicts.set(parent, !homes.has(parent) && isPrototype(parent))
    return verdicts.get(parent)!
  }
  return candidates.filter((object) => {
    const isOwnPrototype = Object.hasOwn(object, 'constructor') && isPrototype(object)
    return !isOwnPrototype && !homes.has(object) && makesInstances(Object.getPrototypeOf(object) as object)
  })
}

/** Each search walks the whole heap. After a few, a reload gets all objects once, and sorts them itself. */
export function populationOf(reload: Reload, identity: Identity, prototype: object): Population {
  const { instancesByClass: known, runtime } = reload
  const candidates = (): object[] => {
    if (known.size < SEPARATE_SEARCHES) return runtime.realm.findObjects(prototype)
    reload.heap ??= groupByPrototype(runtime.realm.findObjects(Object.prototype))
    const inherits = (parent: object): boolean =>
      parent === prototype || Object.prototype.isPrototypeOf.call(prototype, parent)
    return [...reload.heap].flatMap(([parent, objects]) => (inherits(parent) ? objects : []))
  }
  const instances = (): object[] => {
    if (!known.has(prototype)) known.set(prototype, onlyInstances(candidates(), prototype))
    return known.get(prototype)!
  }
  return { identity, prototype, instances }
}

function groupByPrototype(objects: object[]): Map<object, object[]> {
  const groups = new Map<object, object[]>()
  for (const object of objects) {
    const parent = Object.getPrototypeOf(object) as object
    if (parent && !groups.get(parent)?.push(object)) groups.set(parent, [object])
  }
  return groups
}

export function instancesOf(reload: Reload, record: ClassRecord): Population {
  return populationOf(reload, record.identity, record.value.prototype)
}

/** Reports instances that lack something, for as long as any of them lives and lacks it. */
export function reportInstances(
  reload: Reload,
  { identity }: Population,
  name: string,
  reason: string,
  lacking: object[],
  lacks = (_object: object): boolean => true,
): void {
  if (lacking.length === 0) return
  const references = lacking.slice(0, WATCHED).map((object) => new WeakRef(object))
  const count = `${lacking.length} old instance${lacking.length === 1 ? '' : 's'}`
  const entry = { name: `${identity.shape.label}${name}`, reason: `${count}: ${reason}` }
  const { version } = identity
  const { replaced } = reload
  reload.markStale(entry, {
    module: version.module,
    describe: () => entry,
    isAlive: () =>
      !replaced.isReversed && references.some((reference) => (reference.deref() ? lacks(reference.deref()!) : false)),
  })
}
