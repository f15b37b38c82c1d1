// `.rerun NAME`
import type { Unit } from '../code/unit.ts'
import type { Module } from '../modules/module.ts'
import type { Runtime } from '../runtime.ts'
import { rerunAction } from './agenda.ts'
import { heritageOf, setSuperclass } from './classes/superclass.ts'
import { rebuildRoutedBy, rebuildStartedBy, rebuildWithMounts } from './dependents/web-apps.ts'
import type { Reload } from './reload.ts'
import { recordOf } from './units/places.ts'

function unitsNamed(module: Module, name: string): Unit[] {
  const line = Number(name)
  if (!line && !module.state.version.source.text.includes(name.split('.')[0]!) && !module.state.units) return []
  const all = module.units.flatMap(({ family }) => family)
  if (!line) return all.filter(({ shape }) => shape.label === name || shape.names.includes(name))
  const covering = all.filter(
    ({ version, shape }) => version.lines.lineOf(shape.id) <= line && line <= version.lines.lineOf(shape.end),
  )
  const starting = covering.filter(({ version, id }) => version.lines.lineOf(id) === line)
  const stale = starting.filter((unit) => module.runtime.stale.entries.has(unit))
  return stale.length > 0 ? stale : starting.length > 0 ? starting.slice(0, 1) : covering.slice(-1)
}

function unitsToRefresh(runtime: Runtime, current: Module): Unit[] {
  const names = new Set(runtime.stale.list().flatMap(({ command }) => command?.slice('.rerun '.length) ?? []))
  if (names.size === 0) throw new ReferenceError('Nothing is stale that running again would refresh.')
  return [...names].flatMap((name) => findUnits(runtime, name, current))
}

/** The units that `name`, `file:name`, `file:line` or `*` means. `current` is the prompt's scope, which is tried first. */
export function findUnits(runtime: Runtime, name: string, current: Module): Unit[] {
  if (name === '*') return unitsToRefresh(runtime, current)
  const colon = name.lastIndexOf(':')
  const file = name.slice(0, Math.max(colon, 0)).replace('./', '')
  const modules = runtime.loader.liveModules()
  const inFile = modules.filter(
    ({ path }) => runtime.shown(path) === file || runtime.shown(path) === name.slice(0, colon),
  )
  const isStale = (unit: Unit): boolean => runtime.stale.entries.has(unit)
  const found =
    inFile.length > 0 ? unitsNamed(inFile[0]!, name.slice(colon + 1)) : modules.flatMap((it) => unitsNamed(it, name))
  const units = [
    found.filter(isStale),
    found.filter(({ module }) => module === current),
    found,
    unitsNamed(current, name),
  ].find((it) => it.length > 0)
  if (!units)
    throw new ReferenceError(`There is nothing named ${name} to run again. Give a top-level name, or FILE:LINE.`)
  const files = [...new Set(units.map(({ module }) => runtime.shown(module.path)))]
  if (files.length === 1 || units.every(isStale)) return units
  throw new ReferenceError(
    `${name} is in ${files.length} files. Say which: ${files.map((it) => `${it}:${name}`).join(', ')}`,
  )
}

/** Whether this reload has made a unit stale in a way that running it again mends. */
export function isRefreshable({ madeStale, runtime }: Reload, unit: Unit): boolean {
  const entry = madeStale.has(unit) ? runtime.stale.entries.get(unit) : undefined
  return entry?.originals !== undefined && entry.describe().command === `.rerun ${unit.handle}`
}

/** A function and a class keep their identity: what runs again is the statements that called it, or its statics. */
export function scheduleRerun(reload: Reload, unit: Unit): void {
  const { kind, sites, label } = unit.shape
  unit.module.enrol()
  rebuildRoutedBy(reload, unit.module, unit.shape)
  rebuildStartedBy(reload, unit)
  if (reload.refreshesAll) rebuildWithMounts(reload, unit)
  if (kind === 'function') {
    const callers = [...unit.version.identityOf(sites[0]!.id).ranIn]
    if (callers.length === 0)
      throw new ReferenceError(`No top-level statement has called ${label}, so there is nothing to run again.`)
    for (const caller of callers) scheduleRerun(reload, caller)
  } else if (kind === 'class') {
    const record = recordOf(unit)
    reload.clearStale(unit)
    if (record?.shape.heritage)
      setSuperclass(reload, record, reload.runtime.tracer.within(unit.run, heritageOf(record)))
    reload.redecorated.add(unit.version.identityOf(sites[0]!.id))
    reload.agenda.taskFor(unit).classes.add(unit.version.identityOf(sites[0]!.id))
    for (const part of unit.parts) if (part.shape.kind !== 'function') scheduleRerun(reload, part)
  } else reload.agenda.taskFor(unit).action = rerunAction(unit)
}
