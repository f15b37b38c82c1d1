// Decides which unit, function or class of a new text is which of the old.
import type { Site, UnitShape } from '../shapes.ts'
import { Pairing } from './pairing.ts'

const always = (): boolean => true
const oneEach = (before: unknown[], after: unknown[]): boolean => before.length === 1 && after.length === 1
const asMany = (before: unknown[], after: unknown[]): boolean => before.length === after.length

/**
 * Definitions go by name. Statements go by their text, and identical ones are counted. Statements that differ only
 * inside their functions are the same statement, unless there is doubt about which is which.
 */
export function matchUnits(before: readonly UnitShape[], after: readonly UnitShape[]): Pairing<UnitShape> {
  return new Pairing(before, after)
    .round(({ key, kind, fullHash }) => `${key} ${kind} ${fullHash}`, always)
    .round(({ key, kind }) => (key ? `${key} ${kind}` : undefined), always)
    .round(
      ({ isDefault, kind }) => (isDefault && ['function', 'class', 'literal'].includes(kind) ? kind : undefined),
      always,
    )
    .round(({ key }) => key || undefined, always)
    .round(({ key, hash }) => (key ? undefined : hash), asMany)
}

function countKeys(sites: readonly Site[]): Map<string, number> {
  const counts = new Map<string, number>()
  for (const { key } of sites) counts.set(key, (counts.get(key) ?? 0) + 1)
  return counts
}

/**
 * Sites go by key. Among several with one key, an unchanged body decides, then the branch and argument that it stands
 * in. If one of them was added or removed, an edited one is left unmatched: a wrong match is worse than none.
 */
export function matchSites(before: readonly Site[], after: readonly Site[]): Pairing<Site> {
  const [had, has] = [countKeys(before), countKeys(after)]
  const keyOf = ({ type, key }: Site): string => `${type} ${key}`
  const sameCount = ({ key }: Site): boolean => had.get(key) === has.get(key)
  const place = (sites: readonly Site[], site: Site): number =>
    sites.filter(({ key }) => key === site.key).indexOf(site)
  const isBranch = ({ context }: Site): boolean => context !== '' && !context.startsWith('/')
  return new Pairing(before, after)
    .round((site) => `${keyOf(site)} ${site.context} ${site.fullHash}`, asMany)
    .round((site) => (isBranch(site) ? `${keyOf(site)} ${site.context}` : undefined), oneEach)
    .round((site) => `${keyOf(site)} ${site.fullHash}`, asMany)
    .round((site) => `${keyOf(site)} ${site.hash}`, oneEach)
    .round(
      (site) => (sameCount(site) ? `${keyOf(site)} ${site.context}` : undefined),
      (old, fresh) => oneEach(old, fresh) && place(before, old[0]!) === place(after, fresh[0]!),
    )
    .round(
      keyOf,
      (old, fresh) => oneEach(old, fresh) && sameCount(old[0]!) && place(before, old[0]!) === place(after, fresh[0]!),
    )
}
