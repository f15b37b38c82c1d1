import { Lines, originOf } from '../../origins.ts'
import type { ChunkCode, Piece } from '../../shapes.ts'
import { valueOf } from '../errors.ts'
import type { Runtime } from '../runtime.ts'
import { WeakList } from '../weak-list.ts'
import type { ClassRecord, Constructor } from './class-record.ts'
import { Helpers } from './helpers.ts'
import type { Identity } from './identity.ts'
import { noteIfRepeated } from './loop.ts'
import { Table, type CodeScope } from './table.ts'
import type { Version } from './version.ts'

/** One site or class of a chunk. */
export interface Occurrence {
  chunk: Chunk
  index: number
  identity: Identity
}

export const FRAGMENT_MARK = '?molt='

/** A script that has been evaluated. Only its own functions keep it alive. */
export class Chunk {
  readonly runtime: Runtime
  readonly version: Version
  readonly compiled: ChunkCode
  readonly table: Table
  /** Sets a guard's flag. The script supplies it. */
  setFlag!: (index: number, silent: true | undefined) => void
  /** Set if it holds a class's later constructor. */
  constructs: Constructor | undefined
  readonly #sites: (Occurrence | undefined)[] = []
  readonly #classes: (Occurrence | undefined)[] = []
  readonly #records: WeakList<ClassRecord>[] = []
  /** For each site, how many tables have a newer body. Such a guard must never fall silent. */
  readonly #pins: number[] = []
  #silent: number[] = []
  #map: { lines: Lines; origins: number[] } | undefined

  constructor(version: Version, compiled: ChunkCode, scope: CodeScope) {
    this.runtime = version.module.runtime
    this.version = version
    this.compiled = compiled
    this.table = new Table(this, scope)
    this.runtime.chunks.add(this)
    for (const name of compiled.slots) version.module.scope.needSlot(name)
  }

  /** The script's text, with a source map if a debugger may want one. */
  get script(): string {
    const { code, origins } = this.compiled
    if (!this.runtime.realm.debugging) return code
    const url = valueOf(this.runtime.workspace.sourceMapUrl(this.version.source, { code, origins }))
    return `${code}\n//# sourceMappingURL=${url}`
  }

  site(index: number): Occurrence {
    return (this.#sites[index] ??= this.#occurrence(index, this.compiled.sites[index]!.id))
  }

  class(index: number): Occurrence {
    return (this.#classes[index] ??= this.#occurrence(index, this.compiled.classes[index]!.id))
  }

  #occurrence(index: number, id: number): Occurrence {
    return { chunk: this, index, identity: this.version.identityOf(id) }
  }

  /** Lets edits find its functions and classes. A module's first chunk waits with this until its first edit. */
  enrol(): void {
    const sites = this.compiled.sites.flatMap(({ form }, index) => (form === 'body' ? [] : this.site(index)))
    const classes = this.compiled.classes.map((_, index) => this.class(index))
    for (const occurrence of [...sites, ...classes]) occurrence.identity.occurrences.add(occurrence)
  }

  addRecord(index: number, record: ClassRecord): void {
    ;(this.#records[index] ??= new WeakList()).add(record)
  }

  recordsOf(classIndex: number): ClassRecord[] {
    return this.#records[classIndex]?.items() ?? []
  }

  tablesOf(siteIndex: number): Table[] {
    const { host } = this.compiled.sites[siteIndex]!
    return host === undefined ? [this.table] : this.recordsOf(host).map(({ table }) => table)
  }

  /** Called by a guard that is armed. */
  readonly hit = (index: number): void => {
    const { tracer } = this.runtime
    if (tracer.isProbing || this.compiled.checked) return
    tracer.probe?.refuse()
    if (tracer.owner?.openLoops) noteIfRepeated(this.runtime, tracer.owner, this.site(index).identity)
    if (tracer.live) tracer.note(this.site(index).identity)
    if (this.#pins[index]) return
    this.setFlag(index, true)
    if (tracer.live && this.#silent.push(index) === 1) tracer.fellSilent(this)
  }

  arm(): void {
    this.#silent.forEach((index) => this.setFlag(index, undefined))
    this.#silent = []
  }

  pin(index: number, change: number): void {
    this.#pins[index] = (this.#pins[index] ?? 0) + change
    this.setFlag(index, undefined)
  }

  /** Where a position of the script is in the source today, or `undefined` in molt's own code. */
  locate(line: number, column: number): { version: Version; offset: number } | undefined {
    const { code, origins, sites, classes } = this.compiled
    this.#map ??= { lines: new Lines(code), origins: JSON.parse(origins) as number[] }
    const offset = originOf(this.#map.origins, this.#map.lines.offsetOf(line, column))
    if (offset === undefined) return undefined
    const around = [...sites, ...classes].filter(({ id, end }) => id <= offset && offset < end)
    const start = Math.max(...around.map(({ id }) => id))
    const identity = this.version.identities.get(start)
    return identity
      ? { version: identity.version, offset: identity.id + offset - start }
      : { version: this.version, offset }
  }
}

/** Compiles a piece of a text and evaluates it in a running scope. */
export function evaluatePiece<T>(version: Version, piece: Piece, scope: CodeScope = version.module.scope): T {
  const { module, source } = version
  const key = module.runtime.chunks.nextKey()
  const request = { piece, key, outer: scope.outer, ...module.scope.names }
  const chunk = new Chunk(version, valueOf(module.runtime.workspace.fragment(source, request)), scope)
  if (piece.type === 'construction') chunk.constructs = scope.record!.value
  const url = `${encodeURI(source.path).replaceAll("'", '%27')}${FRAGMENT_MARK}${key}`
  const factory = scope.evaluate(`${chunk.script}\n//# sourceURL=${url}`) as (helpers: Helpers) => T
  const value = factory(new Helpers(chunk))
  if (!chunk.compiled.checked) chunk.enrol()
  return value
}
