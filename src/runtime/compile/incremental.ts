// Outlines an edit inside one definition of a long file without parsing the rest, whose old shapes are used again.
// At any doubt the caller compiles the whole text instead.
import { rootOf } from '../plan/reads.ts'
import { DEFAULT_LOCAL, type Links, type Outline, type Region, type Site, type UnitShape } from '../shapes.ts'
import { analyse, type Analysis } from './analysis.ts'
import { outlineOf } from './outline.ts'
import type { Source } from './parse.ts'

export interface EditOutline {
  outline: Outline
  /** It serves only for pieces between `start` and `end`. */
  analysis: Analysis
  start: number
  end: number
}

function shiftedSite(site: Site, by: number): Site {
  const moved = { ...site, id: site.id + by, end: site.end + by, sites: site.sites.map((it) => shiftedSite(it, by)) }
  if (moved.steps) moved.steps = moved.steps.map((step) => ({ ...step, id: step.id + by }))
  if (moved.type === 'function') return moved
  moved.construction += by
  moved.members = moved.members.map((member) => {
    const copy = { ...member, id: member.id + by, end: member.end + by }
    if (copy.site !== undefined) copy.site += by
    return copy
  })
  return moved
}

function shiftedUnit(unit: UnitShape, by: number): UnitShape {
  if (by === 0) return unit
  const [sites, parts] = [unit.sites.map((it) => shiftedSite(it, by)), unit.parts.map((it) => shiftedUnit(it, by))]
  return { ...unit, id: unit.id + by, end: unit.end + by, sites, parts }
}

function shiftedLinks(links: Links, from: number, by: number): Links {
  const shift = <Entry extends { position: number }>(entries: Entry[]): Entry[] =>
    entries.map((entry) => (entry.position < from ? entry : { ...entry, position: entry.position + by }))
  return { ...links, requests: shift(links.requests), imports: shift(links.imports), reexports: shift(links.reexports) }
}

function namesRead(region: Region & { parts?: UnitShape[] }, names = new Set<string>()): Set<string> {
  for (const read of region.reads) names.add(rootOf(read))
  for (const inner of [...region.sites, ...(region.parts ?? [])]) namesRead(inner, names)
  return names
}

/** The definition of the old text that holds all that differs, without its first and last character. */
function editedUnit(before: string, after: string, units: UnitShape[]): number {
  let start = 0
  while (start < before.length && before.charCodeAt(start) === after.charCodeAt(start)) start++
  const index = units.findIndex(({ id, end }) => id < start && start < end)
  const unit = units[index]
  if (!unit || unit.names.length !== 1 || unit.namespace || unit.key === DEFAULT_LOCAL) return -1
  const isDecorated = unit.sites[0]?.type === 'class' && unit.sites[0].decorators !== ''
  const isInside = after.endsWith(before.slice(unit.end - 1)) && after.length - before.length > unit.id - unit.end + 1
  return isInside && !isDecorated && ['function', 'class', 'literal'].includes(unit.kind) ? index : -1
}

export function outlineEdit(source: Source, before: string, old: Outline): EditOutline | undefined {
  const { text, path } = source
  const index = old.format === 'module' && !path.endsWith('x') ? editedUnit(before, text, old.units) : -1
  if (index < 0) return undefined
  const by = text.length - before.length
  const was = old.units[index]!
  const [start, end] = [was.id, was.end + by]
  // Spaces in place of what comes before keep every offset.
  const keyword = was.declaration === 'function' || was.declaration === 'class' ? '' : `${was.declaration} `
  const analysis = analyse({ ...source, text: keyword.padStart(start) + text.slice(start, end) }, old)
  const fresh = outlineOf(analysis)
  const [unit] = fresh.units
  if (fresh.units.length !== 1 || unit!.id !== start || unit!.end !== end) return undefined
  // Which imports TypeScript keeps, and which functions are assigned to, depends on the whole file.
  const [declared, reads, hadRead] = [new Map(old.declarations), namesRead(unit!), namesRead(was)]
  const isSame =
    unit!.key === was.key &&
    unit!.kind === was.kind &&
    fresh.declarations.every(([name, kind]) => declared.get(name) === kind) &&
    old.links.unused.every((name) => !reads.has(name)) &&
    old.links.imports.every(({ local }) => reads.has(local) || !hadRead.has(local))
  if (!isSame) return undefined
  const units = old.units.map((each, position) => shiftedUnit(each, position > index ? by : 0))
  units[index] = was.isDefault ? { ...unit!, isDefault: true } : unit!
  return { outline: { ...old, links: shiftedLinks(old.links, was.end, by), units }, analysis, start, end }
}
