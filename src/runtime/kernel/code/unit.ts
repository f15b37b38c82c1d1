import type { Effect, EffectOwner } from '../../ports.ts'
import type { UnitShape } from '../../shapes.ts'
import type { Module } from '../modules/module.ts'
import type { Identity } from './identity.ts'
import type { Version } from './version.ts'

/** One running of a unit: what it called, and what it started. */
export class Run implements EffectOwner {
  readonly unit: Unit
  /** Each function that ran, and whether it did so only after an `await` that the unit did not wait for. */
  readonly ran = new Map<Identity, boolean>()
  effects: Effect[] = []
  /** For a part, the value that it was given. */
  baseline: { value: unknown } | undefined
  /** Set at the unit's first edit: whether the text that it ran only named a value, which is then not its to dispose. */
  wasAlias: boolean | undefined
  /** Set along with that: what kind of unit it was. */
  kind: UnitShape['kind'] | undefined
  /** The text that it ran, once that has been edited. */
  text: string | undefined
  /** Set when a literal is edited into something else: what its properties had made. */
  madeInside: unknown[] | undefined
  /** How many `Loop`s have been entered on its behalf, and not left. */
  openLoops = 0
  /** The functions that it first called from inside a loop, each with the function that has the loop. */
  repeated: Map<Identity, Identity> | undefined
  /** How many timers it has started, which a timeout that schedules itself adds to. */
  timersStarted = 0
  /** Whether a reload ran it, and not the program's start or the prompt. */
  isFromEdit = false
  ended = false

  constructor(unit: Unit) {
    this.unit = unit
  }

  adopt(effect: Effect): void {
    if (this.ended) return effect.end()
    if (effect.kind === 'timer') this.timersStarted++
    // A timeout that schedules itself again adds one effect for each firing.
    if (this.effects.push(effect) % 64 === 0) this.effects = this.effects.filter((it) => it.isActive())
  }

  end(): void {
    this.ended = true
    for (const effect of this.effects.splice(0).reverse()) effect.end()
  }
}

/** A declarator, statement, property or static member through all its edits. */
export class Unit {
  version: Version
  id: number
  /** Its removed parts, by key, each with the value that it had. */
  retired: Map<string, { unit: Unit; values: unknown[] }> | undefined
  /** For `a.b = function…`, what the property held before, and has again when the assignment is deleted. */
  underlying: { value: unknown } | undefined
  #run: Run | undefined

  constructor(version: Version, id: number) {
    this.version = version
    this.id = id
  }

  get module(): Module {
    return this.version.module
  }

  get run(): Run {
    return (this.#run ??= new Run(this))
  }

  /** Makes another run the unit's own, so that edits to what the old one called no longer concern it. */
  set run(next: Run) {
    for (const identity of this.#run?.ran.keys() ?? []) identity.ranIn.delete(this)
    for (const identity of next.ran.keys()) identity.ranIn.add(this)
    this.#run = next
  }

  /** Ends what it started, and drops what it is known to have called. */
  forget(): void {
    this.#run?.end()
    this.run = new Run(this)
  }

  get shape(): UnitShape {
    return this.version.index.units.get(this.id)!.shape
  }

  get text(): string {
    return this.version.source.text.slice(this.id, this.shape.end)
  }

  get parent(): Unit | undefined {
    const { parent } = this.version.index.units.get(this.id)!
    return parent && this.version.unitOf(parent.id)
  }

  get parts(): Unit[] {
    return this.shape.parts.map(({ id }) => this.version.unitOf(id))
  }

  /** Itself and its parts, to any depth. */
  get family(): Unit[] {
    return [this, ...this.parts.flatMap(({ family }) => family)]
  }

  get activeEffects(): Effect[] {
    return this.family.flatMap(({ run }) => run.effects.filter((effect) => effect.isActive()))
  }

  /** What `.rerun` knows it by. */
  get handle(): string {
    const { kind, label, names } = this.shape
    const { runtime } = this.module
    const file = runtime.shown(this.version.source.path)
    if (kind === 'statement' || kind === 'spread' || names.length > 1)
      return `${file}:${this.version.lines.lineOf(this.id)}`
    const root = label.split('.')[0]!
    const isShared = runtime.loader.liveModules().some((other) => other !== this.module && other.scope.owns(root))
    return isShared || (names.length === 0 && this.shape.target) ? `${file}:${label}` : label
  }
}
