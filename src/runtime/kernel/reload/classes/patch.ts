// Brings a running class to its newest text. The bodies of the methods that it keeps are swapped elsewhere.
import {
  addedSteps,
  functionOf,
  isFieldLike,
  isPrivate,
  memberChanges,
  stepsGivenThis,
} from '../../../plan/class-changes.ts'
import { classObstacle } from '../../../plan/obstacles.ts'
import type { ClassShape, MemberShape } from '../../../shapes.ts'
import { evaluatePiece } from '../../code/chunk.ts'
import type { ClassRecord } from '../../code/class-record.ts'
import type { Identity } from '../../code/identity.ts'
import type { Version } from '../../code/version.ts'
import { keyCause } from '../dependents/causes.ts'
import { notify, notifyCallers, notifyValue } from '../dependents/notify.ts'
import { retouch } from '../functions/bodies.ts'
import type { Reload } from '../reload.ts'
import { findDescriptor, pathsOf, setValues, staticPlace } from '../units/places.ts'
import { rebindReplaced } from './bound-methods.ts'
import { presentKey } from './computed-keys.ts'
import { replaceConstructor } from './constructors.ts'
import { decorateMember, notifyDecorated, redecorateClass, undecorateMember } from './decorators.ts'
import { instancesOf, reportInstances } from './instances.ts'
import { heritageOf, NO_SUPERCLASS, setSuperclass } from './superclass.ts'
import { addWeakField } from './weak-fields.ts'

class ClassPatch {
  readonly #reload: Reload
  readonly #record: ClassRecord
  readonly #version: Version
  readonly #before: ClassShape
  readonly #after: ClassShape
  /** Whether the class is a unit's value, so that its static fields and blocks are units too. */
  readonly #hasParts: boolean
  readonly #lastSteps: (() => void)[] = []

  constructor(reload: Reload, record: ClassRecord) {
    const { identity } = record
    this.#reload = reload
    this.#record = record
    this.#version = identity.version
    this.#before = record.shape
    this.#after = identity.shape as ClassShape
    this.#hasParts = identity.unit.shape.kind === 'class' && identity.unit.shape.sites[0] === this.#after
  }

  #keyOf(member: MemberShape, version: Version): string | symbol {
    if (!member.computed) return member.name
    const key = evaluatePiece<unknown>(version, { type: 'key', id: member.id }, this.#record)
    return typeof key === 'symbol' ? key : String(key)
  }

  #note({ name, computed, kind, isStatic }: MemberShape, action: 'added' | 'removed' | 'rebound'): void {
    if (kind === 'block') return
    const { module } = this.#version
    this.#reload.note(module, `${this.#after.label}${computed ? '' : '.'}${name}`, action)
    const isMethod = kind !== 'field' && !name.startsWith('#')
    if (!this.#hasParts || !isMethod || action === 'rebound') return
    const path = `${pathsOf(this.#record.identity.unit)[0]}${isStatic ? '' : '.prototype'}.${name}`
    notify(this.#reload, module, path, keyCause(module, path, 'members', action === 'added'))
  }

  #remove(member: MemberShape): void {
    const { journal } = this.#reload
    if (!this.#after.members.some(({ key }) => key === member.key)) this.#note(member, 'removed')
    if (member.kind === 'block' || isPrivate(member) || (member.kind === 'field' && !member.isStatic)) return
    const [holder, key] = [
      this.#record.holderOf(member),
      presentKey(this.#reload, this.#record, member) ?? this.#keyOf(member, this.#record.applied.version),
    ]
    const descriptor = Object.getOwnPropertyDescriptor(holder, key)
    const other = member.kind === 'get' ? descriptor?.set : member.kind === 'set' ? descriptor?.get : undefined
    this.#noteDisplaced(holder, key)
    if (descriptor) journal.put(this.#record.retired, member.key, descriptor)
    if (descriptor && member.kind === 'method')
      this.#reload.removedMethods.push({ holder, key, method: descriptor.value })
    if (other) journal.define(holder, key, { [member.kind]: undefined })
    else journal.remove(holder, key)
    if (!this.#hasParts || member.kind !== 'field') return
    const path = `${pathsOf(this.#record.identity.unit)[0]}.${member.name}`
    notifyValue(this.#reload, this.#version.module, path, descriptor?.value, findDescriptor(holder, key)?.value, {
      trail: [[holder, `.${member.name}`]],
    })
  }

  /** What has run a method is stale when that method goes, or is overridden. */
  #noteDisplaced(holder: object | null, key: string | symbol): void {
    const descriptor = findDescriptor(holder, key)
    const site = this.#reload.runtime.chunks.siteOf(descriptor?.value ?? descriptor?.get)
    if (site) notifyCallers(this.#reload, site.identity)
  }

  #defineOnHolder(member: MemberShape): void {
    const made = evaluatePiece<object>(this.#version, { type: 'member', id: member.id }, this.#record)
    const key = Reflect.ownKeys(made)[0]!
    const descriptor = { ...Object.getOwnPropertyDescriptor(made, key), enumerable: false }
    // A method that was cut and has been pasted back is the function that it was.
    const retired: unknown = this.#record.retired.get(member.key)?.value
    const site = this.#reload.runtime.chunks.siteOf(retired)
    if (site && !member.decorators && site.identity === this.#version.identityOf(member.site!))
      descriptor.value = retired
    if (member.kind === 'get') delete descriptor.set
    if (member.kind === 'set') delete descriptor.get
    this.#noteDisplaced(Object.getPrototypeOf(this.#record.holderOf(member)) as object, key)
    const replaced: unknown = findDescriptor(this.#record.holderOf(member), key)?.value
    this.#reload.journal.define(this.#record.holderOf(member), key, descriptor)
    const wasField = this.#before.members.some(
      (old) => old.name === member.name && old.kind === 'field' && !old.isStatic,
    )
    if (member.isStatic) return
    if (wasField) this.#uncover(key)
    // By then its decorators have run.
    else if (member.kind === 'method')
      this.#lastSteps.push(() => rebindReplaced(this.#reload, this.#record, key, replaced))
  }

  /** A field that stays on old instances would hide the method or accessor that has taken its name. */
  #uncover(key: string | symbol): void {
    const hides = (instance: object): boolean => Object.hasOwn(instance, key)
    const of = instancesOf(this.#reload, this.#record)
    const hiding = of.instances().filter(hides)
    for (const instance of hiding) {
      const { value, configurable } = Object.getOwnPropertyDescriptor(instance, key)!
      if (typeof value === 'function' && configurable) this.#reload.journal.remove(instance, key)
    }
    const reason = 'the old field of this name hides the new member; delete it over instances() of molt-repl/kit'
    reportInstances(this.#reload, of, `.${String(key)}`, reason, hiding.filter(hides), hides)
  }

  #runStatic(member: MemberShape): void {
    const { id, kind, name, storage } = member
    if (this.#hasParts) {
      if (!this.#before.members.some(({ key }) => key === member.key)) return
      this.#reload.agenda.taskFor(this.#version.unitOf(id)).action ??= 'reset'
      return
    }
    const initialise = evaluatePiece<() => unknown>(this.#version, { type: 'initialiser', id }, this.#record)
    const value = initialise.call(this.#record.value)
    const key = member.computed ? this.#keyOf(member, this.#version) : (storage ?? name)
    if (kind !== 'block') staticPlace(this.#record, key).set(this.#reload, value)
  }

  #make(member: MemberShape): void {
    const record = this.#record
    const old = this.#before.members.find(({ key }) => key === member.key)
    const isStaticValue = member.isStatic && (isFieldLike(member) || member.kind === 'block')
    if (!(isStaticValue && this.#hasParts)) this.#note(member, old ? 'rebound' : 'added')
    if (member.kind !== 'field' && member.kind !== 'block' && !isPrivate(member)) this.#defineOnHolder(member)
    if (member.decorators) decorateMember(this.#reload, record, member, !old?.decorators)
    else if (old?.decorators) undecorateMember(this.#reload, record, member)
    if (isStaticValue && !(member.kind === 'block' && this.#hasParts) && member.hash) this.#runStatic(member)
  }

  #retouchMethods(): void {
    for (const member of this.#after.members) {
      const old =
        member.kind === 'method' && !member.computed && this.#before.members.find(({ key }) => key === member.key)
      if (
        !old ||
        old.site === undefined ||
        functionOf(this.#before, old.site).hash === functionOf(this.#after, member.site).hash
      )
        continue
      const value: unknown = Object.getOwnPropertyDescriptor(this.#record.holderOf(member), member.name)?.value
      retouch(this.#reload, value, this.#version.identityOf(member.site!))
    }
  }

  apply(): void {
    const [reload, record, before, after] = [this.#reload, this.#record, this.#before, this.#after]
    const { removed, made, reset, fields } = memberChanges(before, after)
    const redecorates = reload.redecorated.has(record.identity)
    if (redecorates) made.push(...after.members.filter((member) => member.decorators && !made.includes(member)))
    if (before.heritage !== after.heritage)
      setSuperclass(reload, record, after.heritage ? heritageOf(record)() : NO_SUPERCLASS)
    for (const member of removed) this.#remove(member)
    for (const member of made) if (!isFieldLike(member) && member.kind !== 'block') this.#make(member)
    const isEdited = functionOf(before, before.construction).fullHash !== functionOf(after, after.construction).fullHash
    if (reload.constructors.delete(record) || isEdited) replaceConstructor(reload, record)
    for (const member of after.members) {
      if (made.includes(member) && (isFieldLike(member) || member.kind === 'block')) this.#make(member)
      else if (reset.includes(member) && !this.#hasParts) this.#runStatic(member)
    }
    for (const step of this.#lastSteps) step()
    this.#retouchMethods()
    if (this.#hasParts) notifyDecorated(reload, record, [...removed, ...made])
    if (before.decorators !== after.decorators || (redecorates && after.decorators)) {
      const result = redecorateClass(reload, record)
      if (this.#hasParts) setValues(reload, record.identity.unit, [result])
    }
    const steps = addedSteps(before, after)
    // A field that is renamed starts afresh.
    const lost = [
      ...removed.flatMap((member) => (isFieldLike(member) && !member.isStatic ? member.name : [])),
      ...addedSteps(after, before).map(({ assigns }) => assigns!),
    ]
    for (const name of fields.length + steps.length > 0 ? lost : [])
      reload.leaveBehind(`${after.label}.${name}`, instancesOf(reload, record).instances().slice(0, 1))
    if (isEdited || before.heritage !== after.heritage)
      notifyCallers(reload, this.#version.identityOf(after.construction), true)
    for (const step of stepsGivenThis(before, after)) reload.lastSteps.push(() => addWeakField(reload, record, step))
    const work = { scope: record, of: instancesOf(reload, record), version: this.#version, fields, steps }
    if (fields.length + steps.length > 0) reload.fieldWork.push({ ...work, assigns: after.assignsFields })
    reload.journal.assign(record, 'applied', { version: this.#version, id: after.id })
  }
}

/** Whether patching a class may evaluate its `extends` clause, a decorator or a computed key. */
export function runsCode({ shape, records }: Identity): boolean {
  const { heritage, decorators, members } = shape as ClassShape
  const isPlain = !decorators && members.every((member) => !member.decorators && !member.computed)
  return !isPlain || records.some((record) => record.shape.heritage !== heritage)
}

export function patchClass(reload: Reload, identity: Identity, records = identity.records): void {
  const stuck = new Set<object>()
  let reason = ''
  for (const record of records) {
    const obstacle = classObstacle(record.outer, identity.shape as ClassShape)
    if (!obstacle) new ClassPatch(reload, record).apply()
    else {
      stuck.add(record.chunk.class(record.index))
      reason = `it was made before the edit and keeps its old members: ${obstacle}`
    }
  }
  if (stuck.size === 0) return reload.clearStale(identity)
  const { shape, parent: maker } = identity
  reload.suspects.push({
    subject: identity,
    label: shape.label,
    reason,
    maker,
    unit: undefined,
    matches: (it) => stuck.has(it),
  })
}
