// Finds the live instances of a class.
import type { Realm } from '../../ports.ts'
import { homes, type ClassRecord } from '../code/class-record.ts'
import type { Identity } from '../code/identity.ts'
import type { Reload } from './reload.ts'

/** Enough to tell when they have all gone, in the usual case, without holding a reference for each of a million. */
export const WATCHED = 1000

/** The instances of a class, or of a function that is written as a constructor. */
export interface Population {
  identity: Identity
  instances(): object[]
}

function isPrototype(object: object): boolean {
  const constructor: unknown = Object.getOwnPropertyDescriptor(object, 'constructor')?.value
  return typeof constructor === 'function' && constructor.prototype === object
}

export function findInstances(realm: Realm, prototype: object): object[] {
  const verdicts = new Map<object, boolean>([[prototype, true]])
  const makesInstances = (parent: object): boolean => {
    if (!verdicts.has(parent)) verdicts.set(parent, !homes.has(parent) && isPrototype(parent))
    return verdicts.get(parent)!
  }
  return realm.findObjects(prototype).filter((object) => {
    const isOwnPrototype = Object.hasOwn(object, 'constructor') && isPrototype(object)
    return !isOwnPrototype && !homes.has(object) && makesInstances(Object.getPrototypeOf(object) as object)
  })
}

/** A search walks the whole heap, so a reload makes one for each class, and none if the constructor never ran. */
export function populationOf(
  reload: Reload,
  identity: Identity,
  prototype: object,
  constructor = identity,
): Population {
  const { instancesByClass: known, runtime } = reload
  const instances = (): object[] => {
    if (!known.has(prototype)) known.set(prototype, constructor.hasRun ? findInstances(runtime.realm, prototype) : [])
    return known.get(prototype)!
  }
  return { identity, instances }
}

export function instancesOf(reload: Reload, record: ClassRecord): Population {
  return populationOf(
    reload,
    record.identity,
    record.value.prototype,
    record.chunk.site(record.constructorSite).identity,
  )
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
  reload.markStale(entry, {
    module: version.module,
    describe: () => entry,
    isAlive: () => references.some((reference) => (reference.deref() ? lacks(reference.deref()!) : false)),
  })
}
