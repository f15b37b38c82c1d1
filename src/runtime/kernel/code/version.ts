import { placeOf } from '../../code-frame.ts'
import { Lines } from '../../origins.ts'
import { rootOf } from '../../plan/reads.ts'
import type { SourceText } from '../../ports.ts'
import type { Outline, Site, UnitShape } from '../../shapes.ts'
import { valueOf } from '../errors.ts'
import type { Module } from '../modules/module.ts'
import { Identity } from './identity.ts'
import { Unit } from './unit.ts'

export interface Reader {
  path: string
  /** The function that reads it, or else the unit itself does. */
  site?: Site
  unit: UnitShape
}

interface Index {
  sites: Map<number, { shape: Site; parent?: Site; unit: UnitShape }>
  units: Map<number, { shape: UnitShape; parent?: UnitShape }>
}

/** One text of a module, or one input of the prompt. It is outlined only when an edit needs that. */
export class Version {
  readonly module: Module
  readonly source: SourceText
  /** What each site and unit of this text is, across versions. */
  readonly identities = new Map<number, Identity>()
  readonly units = new Map<number, Unit>()
  #outline: Outline | undefined
  #index: Index | undefined
  #readers: Map<string, Reader[]> | undefined
  #lines: Lines | undefined

  constructor(module: Module, source: SourceText) {
    this.module = module
    this.source = source
  }

  get isTyped(): boolean {
    return this.source.path === this.module.runtime.promptPath
  }

  get outline(): Outline {
    return (this.#outline ??= valueOf(this.module.runtime.workspace.outline(this.source)))
  }

  get lines(): Lines {
    return (this.#lines ??= new Lines(this.source.text))
  }

  get index(): Index {
    if (this.#index) return this.#index
    const index: Index = { sites: new Map(), units: new Map() }
    const addSites = (sites: Site[], unit: UnitShape, parent?: Site): void => {
      for (const shape of sites) {
        index.sites.set(shape.id, { shape, parent, unit })
        addSites(shape.sites, unit, shape)
      }
    }
    const addUnits = (units: UnitShape[], parent?: UnitShape): void => {
      for (const shape of units) {
        index.units.set(shape.id, { shape, parent })
        addSites(shape.sites, shape)
        addUnits(shape.parts, shape)
      }
    }
    addUnits(this.outline.units)
    return (this.#index = index)
  }

  /** Everything in this text that reads a module variable, a global or a private name. */
  readersOf(name: string): Reader[] {
    if (!this.#readers) {
      const readers = (this.#readers = new Map<string, Reader[]>())
      const add = (reader: Reader): void => {
        const root = rootOf(reader.path)
        if (!readers.get(root)?.push(reader)) readers.set(root, [reader])
      }
      for (const { shape } of this.index.units.values()) for (const path of shape.reads) add({ path, unit: shape })
      for (const { shape, unit } of this.index.sites.values()) {
        if (shape.type === 'function') for (const path of shape.reads) add({ path, site: shape, unit })
      }
    }
    return this.#readers.get(name) ?? []
  }

  identityOf(id: number): Identity {
    let identity = this.identities.get(id)
    if (!identity) this.identities.set(id, (identity = new Identity(this, id)))
    return identity
  }

  unitOf(id: number): Unit {
    let unit = this.units.get(id)
    if (!unit) this.units.set(id, (unit = new Unit(this, id)))
    return unit
  }

  placeOf(offset: number): ReturnType<typeof placeOf> {
    return placeOf(this.source.path, this.source.text, offset)
  }
}
