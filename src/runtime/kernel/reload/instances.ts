// Finds the live instances of a class, and gives them the fields that were added.
import { isPrivate } from '../../plan/class-changes.ts'
import { rootOf } from '../../plan/reads.ts'
import type { Realm } from '../../ports.ts'
import type { MemberShape, Step } from '../../shapes.ts'
import { evaluatePiece } from '../code/chunk.ts'
import { homes, type ClassRecord } from '../code/class-record.ts'
import { defineField } from '../code/helpers.ts'
import type { Version } from '../code/version.ts'
import { privateAccess } from './privates.ts'
import type { Reload } from './reload.ts'

type Initialiser = (this: object) => unknown

export interface FieldWork {
  /** The class that declares the fields, and the one whose instances lack them. */
  record: ClassRecord
  of: ClassRecord
  version: Version
  fields: MemberShape[]
  steps: Step[]
}

export function findInstances(realm: Realm, prototype: object): object[] {
  const isPrototype = (object: object): boolean => {
    const constructor: unknown = Object.getOwnPropertyDescriptor(object, 'constructor')?.value
    return typeof constructor === 'function' && constructor.prototype === object
  }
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

/** A search walks the whole heap, so a reload makes one for each class, and none for a class never constructed. */
export function instancesOf(reload: Reload, record: ClassRecord): object[] {
  const { prototype } = record.value
  if (!reload.instancesByClass.has(prototype)) {
    const { chunk, constructorSite } = record
    const wasConstructed = chunk.site(constructorSite).identity.hasRun
    reload.instancesByClass.set(prototype, wasConstructed ? findInstances(reload.runtime.realm, prototype) : [])
  }
  return reload.instancesByClass.get(prototype)!
}

/** Reports instances that lack something, for as long as any of them lives and lacks it. */
export function reportInstances(
  reload: Reload,
  of: ClassRecord,
  name: string,
  reason: string,
  lacking: object[],
  lacks = (_object: object): boolean => true,
): void {
  if (lacking.length === 0) return
  const references = lacking.slice(0, 1000).map((object) => new WeakRef(object))
  const count = `${lacking.length} old instance${lacking.length === 1 ? '' : 's'}`
  const entry = { name: `${of.shape.label}${name}`, reason: `${count}: ${reason}` }
  reload.markStale(entry, {
    module: of.chunk.version.module,
    describe: () => entry,
    isAlive: () => references.some((reference) => (reference.deref() ? lacks(reference.deref()!) : false)),
  })
}

function addPublic(reload: Reload, work: FieldWork, key: PropertyKey, add: (instance: object) => void): void {
  const lacks = (instance: object): boolean => !Object.hasOwn(instance, key)
  const lacking = instancesOf(reload, work.of).filter(lacks)
  const open = lacking.filter((instance) => Object.isExtensible(instance))
  reload.journal.onRollback(() => open.forEach((instance) => Reflect.deleteProperty(instance, key)))
  for (const instance of open) {
    add(instance)
    reload.updatedInstances.add(instance)
  }
  const closed = open.length < lacking.length ? lacking.filter(lacks) : []
  reportInstances(
    reload,
    work.of,
    `.${String(key)}`,
    'frozen or sealed, so the new field cannot be added',
    closed,
    lacks,
  )
}

function addPrivate(reload: Reload, work: FieldWork, name: string, initialise: Initialiser): void {
  const { get, set } = privateAccess(work.record, name)
  const lacking = instancesOf(reload, work.of).filter((instance) => {
    try {
      return get(instance) === undefined
    } catch {
      // Only its prototype makes it an instance.
      return false
    }
  })
  reload.journal.onRollback(() => lacking.forEach((instance) => set(instance, undefined)))
  for (const instance of lacking) {
    set(instance, initialise.call(instance))
    reload.updatedInstances.add(instance)
  }
}

function addFields(reload: Reload, work: FieldWork): void {
  const { record, version } = work
  const initialiserOf = (id: number): Initialiser => evaluatePiece(version, { type: 'initialiser', id }, record)
  if (instancesOf(reload, work.of).length === 0) return
  for (const field of work.fields) {
    const { id, name, storage } = field
    const initialise = initialiserOf(id)
    if (storage || isPrivate(field)) addPrivate(reload, work, storage ?? name, initialise)
    else {
      const key = field.computed ? evaluatePiece<PropertyKey>(version, { type: 'key', id }, record) : name
      addPublic(reload, work, key, (instance) => defineField(instance, key, initialise.call(instance)))
    }
  }
  for (const { id, assigns, free } of work.steps) {
    const name = assigns!
    const isHidden = name.startsWith('#')
    if (free && !isHidden) {
      const run = initialiserOf(id)
      addPublic(reload, work, name, (instance) => run.call(instance))
    } else if (free) {
      const [run, { get }] = [initialiserOf(id), privateAccess(record, name)]
      addPrivate(reload, work, name, function () {
        return (run.call(this), get(this))
      })
    } else {
      const read = isHidden
        ? privateAccess(record, name).get
        : (instance: object): unknown => Reflect.get(instance, name)
      const lacks = (instance: object): boolean => read(instance) === undefined
      const reason =
        'no value, since the constructor computes it from its arguments; set it over instances() of molt-repl/kit'
      reportInstances(reload, work.of, `.${name}`, reason, instancesOf(reload, work.of).filter(lacks), lacks)
    }
  }
}

/**
 * Adds the fields that are due. Unless this is the reload's last step, a class waits for as long as its initialisers
 * need a variable that is yet to be set.
 */
export function addDueFields(reload: Reload, isLast: boolean): void {
  for (let work = reload.fieldWork[0]; work; work = reload.fieldWork[0]) {
    const { module } = work.version
    const reads = [...work.fields, ...work.steps].flatMap((it) => it.reads)
    if (!isLast && reads.some((read) => reload.agenda.isAwaited(module, rootOf(read)))) return
    try {
      reload.runtime.tracer.within(undefined, () => addFields(reload, work))
    } catch (error) {
      if (isLast || !(error instanceof ReferenceError)) throw error
      return
    }
    reload.fieldWork.shift()
  }
}
