// The values of fields, in a class body and as assignments.
import type * as T from 'oxc-parser'
import { keyName, type Field } from '../ast.ts'
import { decoratorsOf, instanceFields, memberKey, memberName, membersOf, storageOf } from '../members.ts'
import { named } from './names.ts'
import { quote, type Rewriter } from './rewriter.ts'

export function usesStandardDecorators(r: Rewriter, member: Field | T.MethodDefinition): boolean {
  return !r.plain && !r.analysis.settings.experimentalDecorators && member.decorators.length > 0
}

/** A field's first value, passed through its decorators. `table` names the class's record. */
export function fieldValue(r: Rewriter, field: Field, table: string): void {
  const { text } = r.analysis
  const value = (): void => (field.value ? named(r, memberName(field, text), field.value) : r.emit('void 0'))
  if (!usesStandardDecorators(r, field)) return value()
  r.emit(`$m$.field(${table},${quote(memberKey(field, text))},this,`, value, ')')
}

/** Runs what decorators added with `addInitializer`: for a field, or without one, for the methods. */
export function addedInitialisers(r: Rewriter, table: string, field?: Field): string {
  return `$m$.initialise(${table},${quote(field ? memberKey(field, r.analysis.text) : '')},this)`
}

export function hasDecoratedMethods(r: Rewriter, node: T.Class): boolean {
  return membersOf(node).some(
    (member) => member.type === 'MethodDefinition' && !member.static && usesStandardDecorators(r, member),
  )
}

/** Whether a field is only a type: TypeScript defines nothing for it without `useDefineForClassFields`. */
export function leavesNothing(r: Rewriter, field: Field): boolean {
  if (field.declare) return true
  if (r.analysis.defineFields || field.value || privateNameOf(r, field)) return false
  return !usesStandardDecorators(r, field) || decoratorsOf(field).length === 0
}

export function privateNameOf(r: Rewriter, field: Field): string | undefined {
  if (field.type === 'AccessorProperty') return storageOf(field, r.analysis.text)
  return field.key.type === 'PrivateIdentifier' ? `#${field.key.name}` : undefined
}

export interface Assigning {
  table: string
  /** Set where fields are defined, not assigned: the ones that are known to be there already. */
  present?: ReadonlySet<string>
  /** Variables that hold computed keys. */
  keys?: ReadonlyMap<Field, string>
}

/**
 * The instance fields as one comma expression.
 *
 *     #id = 1; size = 0    →    this.#id = 1, this["size"] = 0
 */
export function fieldAssignments(r: Rewriter, node: T.Class, { table, present, keys }: Assigning): void {
  r.emit(hasDecoratedMethods(r, node) ? addedInitialisers(r, table) : '0')
  for (const field of instanceFields(node)) {
    if (leavesNothing(r, field)) continue
    const privateName = privateNameOf(r, field)
    const name = keyName(field)
    const key = name === undefined ? (keys?.get(field) ?? field.key) : quote(name)
    const value = (): void => fieldValue(r, field, table)
    if (privateName) r.emit(`,this.${privateName}=`, value)
    else if (!present || (name !== undefined && present.has(name))) r.emit(',this[', key, ']=', value)
    else
      r.emit(',$m$t=', value, `,${key as string} in this?$m$.define(this,${key as string},$m$t):this[`, key, ']=$m$t')
    if (usesStandardDecorators(r, field)) r.emit(',', addedInitialisers(r, table, field))
  }
}
