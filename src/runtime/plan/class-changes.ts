// What differs between two versions of a class.
import type { ClassShape, FunctionShape, MemberShape, Step } from '../shapes.ts'
import { overlaps } from './reads.ts'

export function isFieldLike({ kind }: MemberShape): boolean {
  return kind === 'field' || kind === 'accessor'
}

export function isPrivate({ name, computed }: MemberShape): boolean {
  return !computed && name.startsWith('#')
}

export function functionOf(shape: ClassShape, id: number | undefined): FunctionShape {
  return shape.sites.find((site) => site.id === id && site.type === 'function') as FunctionShape
}

/** For each private name, what declares it. A name whose description changes has to be declared anew. */
export function privatesOf(shape: ClassShape): Map<string, string> {
  const privates = new Map<string, string>()
  for (const member of shape.members) {
    const place = member.isStatic ? 'static' : 'instance'
    if (member.storage) privates.set(member.storage, `${place} field`)
    if (!isPrivate(member)) continue
    const kind = member.kind === 'method' ? `method ${functionOf(shape, member.site).kind}` : member.kind
    const other = privates.get(member.name)
    privates.set(member.name, other ? `${place} get set` : `${place} ${kind}`)
  }
  return privates
}

export interface MemberChanges {
  removed: MemberShape[]
  /** Members that must be made afresh: new ones, and those whose decorators changed or that cannot keep their function. */
  made: MemberShape[]
  /** Static fields whose initialiser was edited. */
  reset: MemberShape[]
  /** Instance fields that old instances lack, or have no value for. */
  fields: MemberShape[]
}

export function memberChanges(before: ClassShape, after: ClassShape): MemberChanges {
  const had = new Map(before.members.map((member) => [member.key, member]))
  const has = new Map(after.members.map((member) => [member.key, member]))
  const isSame = (old: MemberShape | undefined, next: MemberShape | undefined): boolean =>
    old !== undefined && next !== undefined && old.kind === next.kind && (old.hash === '') === (next.hash === '')
  const keepsFunction = (old: MemberShape, next: MemberShape): boolean => {
    if (next.site === undefined) return true
    const { kind } = functionOf(before, old.site)
    return kind === 'sync' || kind === functionOf(after, next.site).kind
  }
  const made = after.members.filter((next) => {
    const old = had.get(next.key)
    return !isSame(old, next) || old!.decorators !== next.decorators || !keepsFunction(old!, next)
  })
  return {
    removed: before.members.filter((old) => !isSame(old, has.get(old.key))),
    made,
    fields: after.members.filter(
      (it) =>
        isFieldLike(it) && !it.isStatic && it.hash && (made.includes(it) || (had.get(it.key)!.isBare && !it.isBare)),
    ),
    reset: after.members.filter((it) => it.isStatic && !made.includes(it) && had.get(it.key)!.hash !== it.hash),
  }
}

/** The `this.x = …` of a constructor, for each `x` that the older one did not set. */
export function addedSteps(
  before: { steps?: Step[]; members?: MemberShape[] } | undefined,
  after: { steps?: Step[] },
): Step[] {
  const known = new Set(before?.steps?.map(({ assigns }) => assigns))
  for (const member of before?.members ?? [])
    if (!member.isStatic && isFieldLike(member) && !member.isBare) known.add(member.name)
  const unknowable: string[] = []
  return (after.steps ?? []).flatMap((step) => {
    if (step.assigns === undefined || known.has(step.assigns)) return []
    // What is computed from a field that old instances cannot be given cannot be given to them either.
    const isFree = step.free && !step.reads.some((read) => unknowable.some((path) => overlaps(read, path)))
    if (!isFree) unknowable.push(step.assigns.startsWith('#') ? step.assigns : `this.${step.assigns}`)
    return isFree === step.free ? step : { ...step, free: false }
  })
}

/** The new calls of a constructor that are passed the instance. */
export function stepsGivenThis(before: ClassShape, after: ClassShape): Step[] {
  return after.steps.filter(({ passesThis, hash }) => passesThis && before.steps.every((old) => old.hash !== hash))
}

/** Whether a constructor differs only by assignments that old instances can be given. */
export function onlyAddsSteps(before: { steps?: Step[] }, after: { steps?: Step[] }): boolean {
  const added = new Set(addedSteps(before, after).filter(({ free }) => free))
  const hashes = (steps: Step[] = []): string => steps.map(({ hash }) => hash).join()
  return hashes(before.steps) === hashes(after.steps?.filter((step) => !added.has(step)))
}

/** Whether old instances, once they have the added fields, are what the new class would have built. */
export function onlyAddsFields(before: ClassShape, after: ClassShape): boolean {
  const fields = new Map(
    before.members.filter((it) => isFieldLike(it) && !it.isBare).map(({ key, hash }) => [key, hash]),
  )
  return (
    before.parameterHash === after.parameterHash &&
    onlyAddsSteps(before, after) &&
    after.members.every(({ key, hash, isStatic }) => isStatic || !fields.get(key) || fields.get(key) === hash)
  )
}
