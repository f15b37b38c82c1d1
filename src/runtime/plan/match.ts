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
    .ends((old, next) => old.key === next.key && old.kind === next.kind && old.fullHash === next.fullHash)
    .round(({ key, kind, fullHash }) => `${key} ${kind} ${fullHash}`, always)
    .round(({ isDefault, kind, fullHash }) => (isDefault ? `${kind} ${fullHash}` : undefined), oneEach)
    .round(({ key, kind }) => (key ? `${key} ${kind}` : undefined), always)
    .round(
      ({ isDefault, kind }) => (isDefault && ['function', 'class', 'literal'].includes(kind) ? kind : undefined),
      always,
    )
    .round(({ key }) => key || undefined, always)
    .round(({ key, label, namespace }) => (key && namespace ? label : undefined), oneEach)
    .round(({ key, hash }) => (key ? undefined : hash), asMany)
}

function groupByKey(sites: readonly Site[]): Map<string, Site[]> {
  const groups = new Map<string, Site[]>()
  for (const site of sites) if (!groups.get(site.key)?.push(site)) groups.set(site.key, [site])
  return groups
}

/** `store.read` is held by `store`, `timer every()` by `timer`, and `read` or `every()` by nothing. */
function splitKey(key: string): { holder: string; rest: string } {
  const call = key.indexOf('(')
  const end = call < 0 ? key.indexOf('.') : key.lastIndexOf(' ', call)
  return { holder: key.slice(0, Math.max(end, 0)), rest: key.slice(end + 1) }
}

/**
 * Sites go by key. Among several with one key, an unchanged body decides, then the branch and argument that it stands
 * in. If one of them was added or removed, an edited one is left unmatched: a wrong match is worse than none.
 * Last come two refactorings: keeping a value in a variable, and renaming a function without editing it.
 */
export function matchSites(before: readonly Site[], after: readonly Site[]): Pairing<Site> {
  const [had, has] = [groupByKey(before), groupByKey(after)]
  const keyOf = ({ type, key }: Site): string => `${type} ${key}`
  const isBranch = ({ context }: Site): boolean => context !== '' && !context.startsWith('/')
  const inSamePlace = (old: Site[], next: Site[]): boolean => {
    const [was, now] = [had.get(old[0]!.key)!, has.get(next[0]!.key)!]
    return oneEach(old, next) && was.length === now.length && was.indexOf(old[0]!) === now.indexOf(next[0]!)
  }
  const isMove = (old: Site[], next: Site[]): boolean =>
    oneEach(old, next) && !has.has(old[0]!.key) && !had.has(next[0]!.key) && !old[0]!.key.startsWith('member ')
  const isKept = (old: Site[], next: Site[]): boolean =>
    isMove(old, next) && [old[0]!, next[0]!].some(({ key }) => ['', 'return'].includes(splitKey(key).holder))
  return new Pairing(before, after)
    .round((site) => `${keyOf(site)} ${site.context} ${site.fullHash}`, asMany)
    .round((site) => (isBranch(site) ? `${keyOf(site)} ${site.context}` : undefined), oneEach)
    .round((site) => `${keyOf(site)} ${site.fullHash}`, asMany)
    .round((site) => `${keyOf(site)} ${site.hash}`, oneEach)
    .round((site) => `${keyOf(site)} ${site.context}`, inSamePlace)
    .round(keyOf, inSamePlace)
    .round(({ type, key }) => `${type} ${splitKey(key).rest}`, isKept)
    .round(({ type, key, fullHash }) => (key.includes('(') ? undefined : `${type} ${fullHash}`), isMove)
}
