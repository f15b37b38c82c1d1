// Gives functions that exist their newest body.
import { functionObstacle } from '../../../plan/obstacles.ts'
import type { Callable } from '../../../ports.ts'
import type { FunctionShape } from '../../../shapes.ts'
import { evaluatePiece, type Occurrence } from '../../code/chunk.ts'
import { kindOf, setKind } from '../../code/function-kinds.ts'
import type { Identity } from '../../code/identity.ts'
import type { Body, Table } from '../../code/table.ts'
import type { Reload } from '../reload.ts'

/** Each older form of a closure needs a body of its own. Beyond this many, most are dead, and wait for a call. */
const COMPILED_AT_ONCE = 2

export function compileBody(table: Table, index: number, { version, id }: Pick<Body, 'version' | 'id'>): Body {
  const { offers } = table.chunk.compiled.sites[index]!
  return { version, id, call: evaluatePiece<Callable>(version, { type: 'body', id, offers }, table.scope) }
}

export function lazyBody(table: Table, index: number, { version, id }: Identity): Body {
  let compiled: Body | undefined
  const body: Body = {
    version,
    id,
    call(...args): unknown {
      compiled ??= compileBody(table, index, body)
      if (table.body(index) === body) table.setBody(index, compiled)
      return compiled.call.apply(this, args)
    },
  }
  return body
}

export function setBody(reload: Reload, table: Table, index: number, body: Body): void {
  const previous = table.body(index)
  reload.journal.onRollback(() => table.setBody(index, previous))
  table.setBody(index, body)
}

function follow(reload: Reload, identity: Identity, shape: FunctionShape): void {
  const stuck = new Set<Occurrence>()
  let reason = ''
  let compiled = 0
  reload.clearStale(identity)
  reload.followed.set(identity, identity.version)
  for (const occurrence of identity.occurrences.items().reverse()) {
    const { chunk, index } = occurrence
    for (const table of chunk.tablesOf(index)) {
      const obstacle = functionObstacle(chunk.compiled.sites[index]!, table.scope.outer, shape)
      if (obstacle) {
        stuck.add(occurrence)
        reason = obstacle
      } else {
        const isEager = compiled++ < COMPILED_AT_ONCE && !shape.transient
        setBody(reload, table, index, (isEager ? compileBody : lazyBody)(table, index, identity))
      }
    }
  }
  const { parent, unit } = identity
  if (stuck.size === 0 || (parent?.shape.type === 'function' && !parent.hasRun)) return
  reload.suspects.push({
    subject: identity,
    label: shape.label,
    reason: `it was made before the edit and keeps its old body: ${reason}`,
    maker: parent,
    unit: unit.shape.kind === 'function' || unit.shape.kind === 'class' ? undefined : unit,
    matches: (occurrence) => stuck.has(occurrence),
  })
}

/** Installs all the bodies that are due. A constructor is left to the patch of its class. */
export function installBodies(reload: Reload): void {
  for (const step of reload.beforeBodies.splice(0)) step()
  for (const identity of reload.bodies) {
    reload.bodies.delete(identity)
    const shape = identity.shape as FunctionShape
    reload.at = identity.unit
    if (shape.form !== 'constructor') follow(reload, identity, shape)
    else {
      const owner = identity.parent!
      for (const record of owner.records) reload.constructors.add(record)
      reload.agenda.taskFor(owner.unit).classes.add(owner)
    }
  }
  for (const step of reload.afterBodies.splice(0)) step()
}

export function setLength(reload: Reload, target: object, length: number): void {
  const own = Object.getOwnPropertyDescriptor(target, 'length')
  if (own?.configurable && !own.enumerable && typeof own.value === 'number' && own.value !== length) {
    reload.journal.define(target, 'length', { value: length })
  }
}

/** Brings a function's `length` and apparent kind into line with its newest text, if it was made from that site. */
export function retouch(reload: Reload, value: unknown, identity: Identity): void {
  const site = reload.runtime.chunks.siteOf(value)
  if (site?.identity !== identity) return
  const { length, kind } = identity.shape as FunctionShape
  const target = value as object
  const shown = kindOf(target)
  setLength(reload, target, length)
  if (!shown || shown === kind || site.chunk.compiled.sites[site.index]!.kind !== 'sync') return
  reload.journal.onRollback(() => setKind(target, shown))
  setKind(target, kind)
}
