// Gives live instances the fields that were added.
import { isPrivate } from '../../../plan/class-changes.ts'
import { rootOf } from '../../../plan/reads.ts'
import type { MemberShape, Step } from '../../../shapes.ts'
import { evaluatePiece } from '../../code/chunk.ts'
import type { ClassRecord } from '../../code/class-record.ts'
import { defineField } from '../../code/helpers.ts'
import type { CodeScope } from '../../code/table.ts'
import { Run } from '../../code/unit.ts'
import type { Version } from '../../code/version.ts'
import type { Reload } from '../reload.ts'
import { watchingVariables } from '../units/variables.ts'
import { reportInstances, type Population } from './instances.ts'
import { addOnDemand, onDemand } from './on-demand.ts'
import { movedValue, privateAccess } from './privates.ts'

type Initialiser = (this: object) => unknown

export interface FieldWork {
  /** Where the fields are declared. */
  scope: CodeScope
  version: Version
  /** Whose instances lack them. */
  of: Population
  fields: MemberShape[]
  steps: Step[]
  /** Whether a field's initialiser is an assignment, as without `useDefineForClassFields`. */
  assigns: boolean
}

interface PublicField {
  key: PropertyKey
  add(instance: object): void
  /** An assignment is also due where a bare declaration left `undefined`. */
  fillsUndefined: boolean
  /** Without `this`, it cannot come to a neighbour, and the instances are spared the cost of being ready for that. */
  usesThis: boolean
  /** Whether what an instance has under this key is a superclass's code, and no state. */
  overrides?(instance: object): boolean
}

function addPublic(
  reload: Reload,
  of: Population,
  { key, add, fillsUndefined, usesThis, overrides }: PublicField,
): void {
  // What this reload has just put there gives way to a subclass's or a constructor's value, as in a new instance.
  const justAdded = new Set(reload.addedFields.flatMap((it) => (it.key === key ? it.instances : [])))
  const lacks = (instance: object): boolean =>
    !Object.hasOwn(instance, key) || (fillsUndefined && isBlank(Object.getOwnPropertyDescriptor(instance, key)!))
  const [open, blank, closed]: [object[], object[], object[]] = [[], [], []]
  for (const instance of of.instances()) {
    if (!Object.hasOwn(instance, key)) (Object.isExtensible(instance) ? open : closed).push(instance)
    else if (lacks(instance) || justAdded.has(instance) || overrides?.(instance))
      (Object.isFrozen(instance) ? closed : blank).push(instance)
  }
  const had = blank.map((instance): unknown => Reflect.get(instance, key))
  reload.journal.onRollback(() => {
    for (const instance of open) Reflect.deleteProperty(instance, key)
    blank.forEach((instance, index) => Reflect.set(instance, key, had[index]))
  })
  const instances = open.concat(blank)
  reload.addedFields.push({ key, instances })
  if (usesThis) addOnDemand(reload, of.prototype, key, instances, add)
  else for (const instance of instances) add(instance)
  reportInstances(reload, of, `.${String(key)}`, 'frozen or sealed, so the new field cannot be added', closed, lacks)
}

function isBlank(descriptor: PropertyDescriptor): boolean {
  return 'value' in descriptor && descriptor.value === undefined
}

/** Reads a private field. An object that only its prototype makes an instance has none, and counts as having a value. */
function lacksPrivate({ scope }: FieldWork, name: string): (instance: object) => boolean {
  const { get } = privateAccess(scope, name)
  return (instance) => {
    try {
      return get(instance) === undefined
    } catch {
      return false
    }
  }
}

function addPrivate(reload: Reload, work: FieldWork, name: string, add: (instance: object) => void): void {
  const { set } = privateAccess(work.scope, name)
  const lacking = work.of.instances().filter(lacksPrivate(work, name))
  reload.journal.onRollback(() => lacking.forEach((instance) => set(instance, undefined)))
  reload.addedFields.push({ key: undefined, instances: lacking })
  for (const instance of lacking) {
    const moved = movedValue(reload, name, instance)
    if (moved) set(instance, moved.value)
    else add(instance)
  }
}

function addField(reload: Reload, work: FieldWork, field: MemberShape): void {
  const { scope, version } = work
  const { id, name, storage } = field
  const initialise = evaluatePiece<Initialiser>(version, { type: 'initialiser', id }, scope)
  if (storage || isPrivate(field)) {
    const { set } = privateAccess(scope, storage ?? name)
    return addPrivate(reload, work, storage ?? name, (instance) => set(instance, initialise.call(instance)))
  }
  const key = field.computed ? evaluatePiece<PropertyKey>(version, { type: 'key', id }, scope) : name
  // Assigning is far quicker, and the same wherever nothing is inherited.
  const put = (instance: object, value: unknown): unknown =>
    work.assigns || !(key in instance) ? Reflect.set(instance, key, value) : defineField(instance, key, value)
  addPublic(reload, work.of, {
    key,
    add: (instance) => put(instance, initialise.call(instance)),
    fillsUndefined: !field.isBare,
    usesThis: version.source.text.slice(id, field.end).includes('this'),
    overrides(instance) {
      const maker = reload.runtime.chunks.siteOf(Object.getOwnPropertyDescriptor(instance, key)!.value)?.identity.parent
      const isAncestor = ({ value }: ClassRecord): boolean =>
        Object.prototype.isPrototypeOf.call(value, scope.record!.value)
      return maker?.shape.key === 'member constructor' && maker.parent!.records.some(isAncestor)
    },
  })
}

function addStep(reload: Reload, work: FieldWork, { id, assigns, free }: Step): void {
  const name = assigns!
  const isHidden = name.startsWith('#')
  if (free) {
    const run = evaluatePiece<Initialiser>(work.version, { type: 'initialiser', id }, work.scope)
    const add = (instance: object): unknown => run.call(instance)
    if (isHidden) return addPrivate(reload, work, name, add)
    return addPublic(reload, work.of, { key: name, add, fillsUndefined: true, usesThis: true })
  }
  const lacks = isHidden
    ? lacksPrivate(work, name)
    : (instance: object): boolean => Reflect.get(instance, name) === undefined
  const reason = "no value, since that depends on the constructor's call; set it over instances() of molt-repl/kit"
  const isAssigned = (): boolean => work.of.identity.shape.steps?.some((step) => step.assigns === name) !== false
  const stillLacks = (instance: object): boolean =>
    lacks(instance) && (work.scope.record?.identity !== work.of.identity || isAssigned())
  reportInstances(reload, work.of, `.${name}`, reason, work.of.instances().filter(lacks), stillLacks)
}

/** Has reading one of a class's added fields add them all, until the returned function is called. */
function offerFields(reload: Reload, work: FieldWork, started: FieldWork[]): () => void {
  const keys = [...work.fields.map(({ name }) => name), ...work.steps.map(({ assigns }) => assigns!)]
  const withdraw = (): void => removals.forEach((remove) => remove())
  const removals = keys.map((key) =>
    onDemand(reload, work.of.prototype, key, () => (withdraw(), addFields(reload, work, started))),
  )
  return withdraw
}

/** `started` are the classes whose initialisers have asked for these fields. */
function addFields(reload: Reload, work: FieldWork, started: FieldWork[] = []): void {
  const { fieldWork } = reload
  const { prototype } = work.of
  // A subclass's fields come after these in any instance.
  const isUnrelated = (other: FieldWork): boolean =>
    other.of.prototype !== prototype && !Object.prototype.isPrototypeOf.call(prototype, other.of.prototype)
  if (work.of.instances().length > 0) {
    const others = fieldWork.filter((other) => !started.includes(other) && isUnrelated(other))
    const withdrawals = others.map((other) => offerFields(reload, other, [...started, work]))
    try {
      for (const field of work.fields) addField(reload, work, field)
      for (const step of work.steps) addStep(reload, work, step)
    } finally {
      withdrawals.forEach((withdraw) => withdraw())
    }
  }
  fieldWork.splice(fieldWork.indexOf(work), 1)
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
    // It owns what the initialisers start, but only so that a rollback ends that.
    const owner = new Run(work.of.identity.unit)
    reload.journal.onRollback(() => owner.end())
    try {
      reload.runtime.tracer.within(owner, () => watchingVariables(reload, module, () => addFields(reload, work)))
    } catch (error) {
      if (isLast || !(error instanceof ReferenceError)) throw error
      return
    }
  }
}
