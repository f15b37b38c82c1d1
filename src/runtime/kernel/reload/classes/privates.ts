// Private members that a running class was not made with. They are real ones, declared by a small class, a layer,
// that is evaluated in the running class's scope. Later code is then evaluated in the layer's.
import { isPrivate, memberChanges, privatesOf } from '../../../plan/class-changes.ts'
import type { ClassShape, MemberShape, Site } from '../../../shapes.ts'
import { evaluatePiece } from '../../code/chunk.ts'
import type { ClassRecord, Constructor } from '../../code/class-record.ts'
import type { Identity } from '../../code/identity.ts'
import type { CodeScope } from '../../code/table.ts'
import type { Binding } from '../../modules/bindings.ts'
import type { Reload } from '../reload.ts'
import { instancesOf } from './instances.ts'

/** Extending this puts a class's private members on an object that exists. */
function Adopt(object: object): object {
  return object
}

export interface PrivateAccess {
  get(object: object): unknown
  set(object: object, value: unknown): void
}

export function privateAccess(scope: CodeScope, name: string): PrivateAccess {
  return scope.evaluate(`({get:o=>o.${name},set(o,v){o.${name}=v}})`) as PrivateAccess
}

export function staticPrivate(record: ClassRecord, name: string): Binding {
  const { get, set } = privateAccess(record, name)
  return { get: () => get(record.value), set: (value) => set(record.value, value) }
}

/** An object may have the layer already, from a superclass that it once had. */
export function stamp(Layer: Constructor, objects: readonly object[]): void {
  for (const object of objects) {
    try {
      new Layer(object)
    } catch (error) {
      if (!(error instanceof TypeError)) throw error
    }
  }
}

function declarationOf(name: string, members: MemberShape[]): string {
  const call = (member: MemberShape): string => `return $m$P[${JSON.stringify(member.key)}].apply(this,arguments)`
  const methods = members.filter((member) => member.name === name && member.site !== undefined)
  const storage = members.find((member) => member.name === name)?.storage
  if (storage) return `get ${name}(){return this.${storage}}set ${name}(v){this.${storage}=v}`
  if (methods.length === 0) return `${name};`
  const head = ({ kind }: MemberShape): string =>
    kind === 'get' ? `get ${name}()` : kind === 'set' ? `set ${name}(v)` : `${name}()`
  return methods.map((member) => `${head(member)}{${call(member)}}`).join('')
}

function addLayer(reload: Reload, record: ClassRecord, names: string[], members: MemberShape[]): Constructor {
  const declarations = names.map((name) => declarationOf(name, members)).join('')
  const code = `($m$B,$m$P)=>class extends $m$B{${declarations}static run=$m$c=>eval($m$c)}\n//# sourceURL=molt:layer`
  const make = record.evaluate(code) as (base: unknown, methods: object) => Constructor & { run(code: string): unknown }
  const Layer = make(Adopt, record.privateMethods)
  reload.journal.assign(record, 'evaluate', Layer.run)
  return Layer
}

/** Declares private names anew for a class as it is now, and has all code that uses them compiled again. */
function declare(reload: Reload, record: ClassRecord, names: string[]): void {
  const { identity } = record
  const { version } = identity
  const shape = identity.shape as ClassShape
  const privates = privatesOf(shape)
  const statics = names.filter((name) => privates.get(name)!.startsWith('static'))
  const others = names.filter((name) => !statics.includes(name))
  if (statics.length > 0) stamp(addLayer(reload, record, statics, shape.members), [record.value])
  if (others.length > 0) {
    const Layer = addLayer(reload, record, others, shape.members)
    stamp(Layer, instancesOf(reload, record).instances())
    reload.journal.assign(record, 'layers', [...record.layers, Layer])
    reload.constructors.add(record)
  }
  const declared = names.map((name) => [name, privates.get(name)!] as const)
  reload.journal.assign(record, 'privates', new Map([...record.privates, ...declared]))
  for (const { name, key, site, id, kind } of shape.members) {
    if (site === undefined || !names.includes(name)) continue
    const holder = evaluatePiece<object>(version, { type: 'member', id }, record)
    const descriptor = Object.getOwnPropertyDescriptor(holder, name)!
    reload.journal.set(record.privateMethods, key, descriptor[kind === 'method' ? 'value' : (kind as 'get')])
  }
  const refresh = (site: Site): void => {
    if (site.type === 'function' && site.reads.some((read) => names.includes(read)))
      reload.bodies.add(version.identityOf(site.id))
    site.sites.forEach(refresh)
  }
  refresh(shape)
}

/** Moves a class's own private members into a layer, so that objects which it did not construct can have them. */
export function moveToLayer(reload: Reload, record: ClassRecord): void {
  const first = privatesOf(record.firstShape)
  const now = privatesOf(record.identity.shape as ClassShape)
  const names = [...first].filter(
    ([name, kind]) => kind.startsWith('instance') && !record.privates.has(name) && now.get(name) === kind,
  )
  if (names.length === 0) return
  const fields = names.filter(([, kind]) => kind.endsWith('field')).map(([name]) => name)
  const old = fields.map((name) => privateAccess(record, name))
  declare(
    reload,
    record,
    names.map(([name]) => name),
  )
  fields.forEach((name, index) => {
    const { set } = privateAccess(record, name)
    for (const instance of instancesOf(reload, record).instances()) {
      try {
        set(instance, old[index]!.get(instance))
      } catch {
        // It came to inherit from this class only now, and the field's initialiser will give it a value.
      }
    }
  })
}

export function copyPrivates(from: ClassRecord, to: ClassRecord, instances: readonly object[]): void {
  for (const [name, kind] of privatesOf(from.shape)) {
    if (kind !== 'instance field' || to.privates.get(name) !== kind) continue
    const [{ get }, { set }] = [privateAccess(from, name), privateAccess(to, name)]
    for (const instance of instances) set(instance, get(instance))
  }
}

/** What an instance had in a private field of this name that has moved up or down its class's line. */
export function movedValue(reload: Reload, name: string, instance: object): { value: unknown } | undefined {
  for (const removed of reload.removedPrivates) {
    try {
      if (removed.name === name) return { value: removed.get(instance) }
    } catch {
      // The field was an unrelated class's.
    }
  }
  return undefined
}

/** Private names must exist before any body that uses them is compiled. */
export function declareAddedPrivates(reload: Reload, identity: Identity, records = identity.records): void {
  const shape = identity.shape as ClassShape
  const wanted = privatesOf(shape)
  for (const record of records) {
    for (const [name, kind] of privatesOf(record.shape)) {
      if (kind === 'instance field' && !wanted.has(name))
        reload.removedPrivates.push({ name, ...privateAccess(record, name) })
    }
    if (wanted.size === 0) continue
    const first = privatesOf(record.firstShape)
    const methods = memberChanges(record.shape, shape).made.filter((it) => isPrivate(it) && it.site !== undefined)
    const names = [...wanted.keys()].filter(
      (name) =>
        (record.privates.get(name) ?? first.get(name)) !== wanted.get(name) || methods.some((it) => it.name === name),
    )
    // Compiling needs the module's new names, which are settled only when all its units have been compared.
    reload.beforeBodies.push(() => {
      if (names.length > 0) declare(reload, record, names)
      // An object that the new superclass builds never passes through the first constructor.
      if (shape.heritage && !record.firstShape.heritage) moveToLayer(reload, record)
    })
  }
}
