// Outlines an edit inside one unit of a long file without parsing the rest. The other definitions are blanked out, which
// keeps every offset, and their old shapes are used again. At any doubt the caller compiles the whole text instead.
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

/** `function f() { … }` → `function f(){        }`, and `f = () => { … }` → `f=0            ` */
function blank({ id, end, names, declaration, sites, namespace, awaits }: UnitShape, text: string): string | undefined {
  const [name] = names
  const isDecorated = sites[0]?.type === 'class' && sites[0].decorators !== ''
  if (names.length !== 1 || name === DEFAULT_LOCAL || namespace || awaits || isDecorated) return undefined
  const isDeclarator = text.startsWith(name!, id) && declaration !== 'function' && declaration !== 'class'
  const head =
    declaration === 'function' ? `function ${name}(){` : declaration === 'class' ? `class ${name}{` : `${name}=0`
  if ((!isDeclarator && head.endsWith('0')) || head.length >= end - id) return undefined
  return head.padEnd(end - id - 1) + (isDeclarator ? ' ' : '}')
}

function namesRead(region: Region & { parts?: UnitShape[] }, names = new Set<string>()): Set<string> {
  for (const read of region.reads) names.add(rootOf(read))
  for (const inner of [...region.sites, ...(region.parts ?? [])]) namesRead(inner, names)
  return names
}

/** The unit of the old text that holds all that differs. */
function editedUnit(before: string, after: string, units: UnitShape[]): number {
  let start = 0
  while (start < before.length && before.charCodeAt(start) === after.charCodeAt(start)) start++
  const index = units.findIndex(({ id, end }) => id < start && start < end)
  const unit = units[index]
  const isInside =
    unit &&
    !unit.namespace &&
    after.endsWith(before.slice(unit.end)) &&
    after.length - before.length > unit.id - unit.end
  return isInside && unit.kind !== 'namespace' ? index : -1
}

export function outlineEdit(source: Source, before: string, old: Outline): EditOutline | undefined {
  const { text, path } = source
  const index = old.format === 'module' && !path.endsWith('x') ? editedUnit(before, text, old.units) : -1
  if (index < 0) return undefined
  const by = text.length - before.length
  const units = old.units.map((unit, position) => shiftedUnit(unit, position > index ? by : 0))
  const was = units[index]!
  const pieces: string[] = []
  let copied = 0
  for (const unit of units) {
    const stub = unit === was || unit.kind === 'namespace' ? undefined : blank(unit, text)
    if (stub === undefined) continue
    pieces.push(text.slice(copied, unit.id), stub)
    copied = unit.end
  }
  const analysis = analyse({ ...source, text: pieces.join('') + text.slice(copied) })
  const inPlace = analysis.units.length === units.length && analysis.units.every(({ id }, at) => id === units[at]!.id)
  if (!inPlace || analysis.units[index]!.end !== was.end + by) return undefined
  const fresh = outlineOf({ ...analysis, units: [analysis.units[index]!] })
  const unit = { ...fresh.units[0]!, ...(was.isDefault && { isDefault: true }) }
  // Which imports TypeScript keeps, and which functions are assigned to, depends on the whole file.
  const [declared, reads, hadRead] = [new Map(old.declarations), namesRead(unit), namesRead(was)]
  const isSame =
    unit.key === was.key &&
    unit.key !== DEFAULT_LOCAL &&
    fresh.declarations.every(([name, kind]) => declared.get(name) === kind) &&
    fresh.declarations.length + old.links.imports.length - fresh.links.imports.length === declared.size &&
    old.links.imports.every(({ local, mayBeType }) =>
      mayBeType ? !reads.has(local) : reads.has(local) || !hadRead.has(local),
    )
  if (!isSame) return undefined
  units[index] = unit
  const outline = { ...old, links: shiftedLinks(old.links, was.end, by), units }
  return { outline, analysis, start: unit.id, end: unit.end }
}
