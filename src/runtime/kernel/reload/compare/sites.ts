// Carries each function's and class's identity into a new text, and notes what that asks of the reload.
import { functionOf, onlyAddsFields, onlyAddsSteps } from '../../../plan/class-changes.ts'
import { matchSites } from '../../../plan/match.ts'
import type { Pairing } from '../../../plan/pairing.ts'
import type { ClassShape, FunctionShape, Site } from '../../../shapes.ts'
import type { Identity } from '../../code/identity.ts'
import type { Unit } from '../../code/unit.ts'
import type { Version } from '../../code/version.ts'
import { declareAddedPrivates } from '../classes/privates.ts'
import { noteEditedCode } from '../dependents/notify.ts'
import { noteResized } from '../functions/lengths.ts'
import type { Reload } from '../reload.ts'

const MOST_RETIRED = 200

export interface Versions {
  before: Version
  after: Version
}

/** Where some sites stand: in a function, or else in a unit's own text. Without either, losing one needs no warning. */
export interface Surroundings {
  maker?: Identity
  unit?: Unit
  remedy?: string
}

function textOf(version: Version, { id, end }: Site): string {
  return version.source.text.slice(id, end)
}

/** Closures of a site that is gone keep their body. That is reported if any is alive. */
export function suspectRemoved(
  reload: Reload,
  version: Version,
  site: Site,
  { maker, unit, remedy }: Surroundings,
): void {
  if (maker ? !maker.hasRun : !unit) return
  const gone = new Set<Identity>()
  const add = (each: Site): void => {
    const identity = version.identityOf(each.id)
    if (each.type === 'class' || !each.transient) gone.add(identity)
    if (each.type === 'class' || identity.hasRun) each.sites.forEach(add)
  }
  add(site)
  if (gone.size === 0) return
  reload.suspects.push({
    subject: version.identityOf(site.id),
    label: site.label,
    reason: 'it was deleted, or cannot be told apart in the new code, but the program still holds it with its old body',
    maker,
    unit,
    remedy,
    matches: ({ identity }) => gone.has(identity),
  })
}

/** Whether a function that is written as a constructor has only gained assignments that old instances can be given. */
function isGrownFunction(old: FunctionShape, next: FunctionShape): boolean {
  const hasGrown = old.steps !== undefined && (next.steps?.length ?? 0) > old.steps.length
  return hasGrown && old.parameters.join() === next.parameters.join() && onlyAddsSteps(old, next)
}

export function compareSite(
  reload: Reload,
  versions: Versions,
  old: Site,
  next: Site,
  owner?: [ClassShape, ClassShape],
): void {
  const { before, after } = versions
  const identity = before.identityOf(old.id)
  const { version, id } = identity
  reload.journal.onRollback(() => Object.assign(identity, { version, id }))
  identity.version = after
  identity.id = next.id
  after.identities.set(next.id, identity)
  const isSameCode = old.fullHash === next.fullHash
  // Even a new comment gets a new body, so that positions in stack traces are today's.
  const isSameText = textOf(before, old) === textOf(after, next)
  let isReworked = false
  if (isSameCode) next.sites.forEach((site, index) => compareSite(reload, versions, old.sites[index]!, site))
  else if (old.type === 'class') compareMembers(reload, versions, identity, old, next as ClassShape)
  else isReworked = compareSites(reload, versions, old.sites, next.sites, { maker: identity })
  if (isSameCode && isSameText) return
  if (next.type === 'class') {
    reload.agenda.taskFor(identity.unit).classes.add(identity)
    return declareAddedPrivates(reload, identity)
  }
  reload.bodies.add(identity)
  if (old.hash === next.hash)
    return isReworked ? noteEditedCode(reload, identity, old.fullHash, next.fullHash) : undefined
  if (identity.openLoops > 0) reload.disturbsLoops = true
  if ((old as FunctionShape).length !== next.length) noteResized(reload, identity)
  const isGrowth =
    next.form === 'constructor' ? owner && onlyAddsFields(...owner) : isGrownFunction(old as FunctionShape, next)
  if (!isGrowth) noteEditedCode(reload, identity, old.hash, next.hash)
  if (!isGrowth || textOf(before, old) !== textOf(after, next)) reload.note(after.module, next.label, 'rebound')
}

/** The arrows that are the values of a class's instance fields, by the key that a method of the same name has. */
function fieldArrows(shape: ClassShape): Map<string, Site> {
  const { sites } = functionOf(shape, shape.construction)
  return new Map(
    sites
      .filter(({ type, key }) => type === 'function' && key.startsWith('.'))
      .map((it) => [`member ${it.key.slice(1)}`, it]),
  )
}

function retire(reload: Reload, owner: Identity, version: Version, site: Site, key = site.key): void {
  const retired = (owner.retired ??= new Map<string, Identity>())
  reload.journal.put(retired, key, version.identityOf(site.id))
  // Each keeps a whole version of the file alive.
  if (retired.size > MOST_RETIRED) reload.journal.put(retired, retired.keys().next().value!, undefined)
}

/** A method or inner function that was cut and has been pasted back is the one that it was. */
function revive(reload: Reload, owner: Identity, after: Version, site: Site, key = site.key): void {
  const returning = owner.retired?.get(key)
  if (returning?.shape.type !== 'function' || site.type !== 'function' || returning.shape.kind !== site.kind) return
  reload.journal.put(owner.retired!, key, undefined)
  compareSite(reload, { before: returning.version, after }, returning.shape, site)
  reload.bodies.add(returning)
}

function compareMembers(
  reload: Reload,
  versions: Versions,
  identity: Identity,
  old: ClassShape,
  next: ClassShape,
): void {
  const { before, after } = versions
  const { pairs, removed, added } = matchSites(old.sites, next.sites)
  const [hadArrows, hasArrows] = [fieldArrows(old), fieldArrows(next)]
  const cross = (was: Site, site: Site): void => {
    reload.crossed.add(was).add(site)
    compareSite(reload, versions, was, site)
  }
  for (const was of removed) {
    if (hasArrows.has(was.key) && !hadArrows.has(was.key)) cross(was, hasArrows.get(was.key)!)
    else retire(reload, identity, before, was)
  }
  for (const site of added) {
    if (hadArrows.has(site.key) && !hasArrows.has(site.key)) cross(hadArrows.get(site.key)!, site)
    else revive(reload, identity, after, site)
  }
  for (const [site, was] of pairs) compareSite(reload, versions, was, site, [old, next])
}

/** Returns whether the code around them is edited in a way that its hash does not show: see `isRearranged`. */
export function compareSites(
  reload: Reload,
  versions: Versions,
  old: Site[],
  next: Site[],
  around: Surroundings,
): boolean {
  const isFree = (site: Site): boolean => !reload.crossed.has(site)
  const pairing = matchSites(old.filter(isFree), next.filter(isFree))
  const { pairs, removed, added } = pairing
  const isOnly = (site: Site, among: Site[]): boolean =>
    site.key !== '' && among.every((it) => it === site || it.key !== site.key)
  // One of several with the same key is known again only by its whole text.
  const keyOf = (site: Site, among: Site[]): string => (isOnly(site, among) ? site.key : `${site.key} ${site.fullHash}`)
  if (around.maker) {
    for (const site of added) revive(reload, around.maker, versions.after, site, keyOf(site, next))
    for (const site of removed) retire(reload, around.maker, versions.before, site, keyOf(site, old))
  }
  for (const [site, was] of pairs) compareSite(reload, versions, was, site)
  for (const site of removed) suspectRemoved(reload, versions.before, site, around)
  return isRearranged(pairing, versions.before, around)
}

/** Whether functions have changed places, or one that took part in running a unit cannot be matched. */
function isRearranged(pairing: Pairing<Site>, before: Version, { unit }: Surroundings): boolean {
  const tookPart = (identity: Identity): boolean =>
    [...identity.ranIn].some((it) => (!unit || it === unit) && (it.shape.awaits || !it.run.ran.get(identity)))
  return pairing.isReordered(({ id }) => id) || pairing.removed.some(({ id }) => tookPart(before.identityOf(id)))
}
