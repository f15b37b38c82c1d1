import type { MemberShape } from '../../../shapes.ts'
import { evaluatePiece } from '../../code/chunk.ts'
import type { ClassRecord } from '../../code/class-record.ts'
import type { Reload } from '../reload.ts'

/** The key under which a computed method is now, which its expression may no longer give. */
export function presentKey(reload: Reload, record: ClassRecord, member: MemberShape): string | symbol | undefined {
  if (!member.computed || member.site === undefined) return undefined
  const holder = record.holderOf(member)
  const identity = record.applied.version.identityOf(member.site)
  return Reflect.ownKeys(holder).find((key) => {
    const descriptor = Object.getOwnPropertyDescriptor(holder, key)!
    return (
      reload.runtime.chunks.siteOf(descriptor[member.kind === 'method' ? 'value' : (member.kind as 'get')])
        ?.identity === identity
    )
  })
}

/** Moves computed methods to the keys that their expressions give now. Returns whether that covers all such members. */
export function followComputedKeys(reload: Reload, record: ClassRecord): boolean {
  const { version } = record.applied
  return record.shape.members
    .filter(({ computed }) => computed)
    .every((member) => {
      const present = presentKey(reload, record, member)
      if (present === undefined) return false
      const key = evaluatePiece<string | symbol>(version, { type: 'key', id: member.id }, record)
      const holder = record.holderOf(member)
      if (present === (typeof key === 'symbol' ? key : String(key))) return true
      reload.journal.define(holder, key, Object.getOwnPropertyDescriptor(holder, present)!)
      reload.journal.remove(holder, present)
      return true
    })
}
