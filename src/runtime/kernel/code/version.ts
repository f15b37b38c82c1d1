import { placeOf } from '../../code-frame.ts'
import { Lines } from '../../origins.ts'
import { rootOf } from '../../plan/reads.ts'
import type { SourceText } from '../../ports.ts'
import type { InputPlace } from '../../reports.ts'
import { PROMPT_FILE, type Outline, type Site, type UnitShape } from '../../shapes.ts'
import { errorFrom } from '../errors.ts'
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
  readonly #playedFrom: InputPlace | undefined
  #outline: Outline | undefined
  #index: Index | undefined
  #readers: Map<string, Reader[]> | undefined
  #lines: Lines | undefined

  constructor(module: Module, source: SourceText, playedFrom?: InputPlace) {
    this.module = module
    this.source = source
    this.#playedFrom = playedFrom
  }

  get isTyped(): boolean {
    return this.source.path === this.module.runtime.promptPath
  }

  get outline(): Outline {
    if (this.#outline) return this.#outline
    const answer = this.module.runtime.workspace.outline(this.source)
    if ('value' in answer) return (this.#outline = answer.value)
    const { line, column = 1 } = answer.fault
    const place = this.#playedFrom && line ? this.placeOf(this.lines.offsetOf(line, column)) : undefined
    throw errorFrom({ ...answer.fault, ...place })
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

  /** Where the text begins, as an error names it. */
  get #start(): { file: string; line: number } {
    return this.#playedFrom ?? { file: this.isTyped ? PROMPT_FILE : this.source.path, line: 1 }
  }

  placeOf(offset: number): ReturnType<typeof placeOf> {
    const { file, line } = this.#start
    return placeOf(file, this.source.text, offset, line - 1)
  }

  /** `FILE:LINE:COLUMN`, as a stack frame has it. */
  locationOf(offset: number): string {
    const { line, column } = this.lines.positionOf(offset)
    const start = this.#start
    return `${start.file}:${start.line - 1 + line}:${column}`
  }
}
