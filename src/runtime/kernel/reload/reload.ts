import type { Change, ReloadCause } from '../../reports.ts'
import type { Site } from '../../shapes.ts'
import type { Occurrence } from '../code/chunk.ts'
import type { ClassRecord } from '../code/class-record.ts'
import type { Identity } from '../code/identity.ts'
import type { Run, Unit } from '../code/unit.ts'
import type { Version } from '../code/version.ts'
import type { Export } from '../modules/bindings.ts'
import type { Dependency } from '../modules/dependency.ts'
import type { Module } from '../modules/module.ts'
import type { Runtime } from '../runtime.ts'
import { Agenda } from './agenda.ts'
import type { FieldWork } from './classes/fields.ts'
import { Journal } from './journal.ts'
import { mayHoldState } from './may-hold-state.ts'
import type { StaleEntry } from './stale-list.ts'

/** A reload is a generator that yields only where user code waits, so that without `await` it is one synchronous step. */
export type Steps<Result = void> = Generator<Promise<unknown>, Result, unknown>

/** What a reload replaced, for `.undo`. */
export interface Replaced {
  /** Without `values`, the old ones were disposed or their effects ended, and the unit has to run again. */
  units: Map<Unit, { values: unknown[]; run: Run; stale: StaleEntry | undefined } | undefined>
  /** The runs of removed statements, by hash. Without one, its effects were ended, and it has to run again. */
  statements: Map<string, Run | undefined>
  /** The module variables that statements assigned. */
  variables: { module: Module; name: string; before: unknown; after: unknown }[]
  /** Whether an undo or redo has taken this reload back. */
  isReversed?: boolean
  /** What the old texts' specifiers led to. */
  imports: Map<Module, Map<string, Dependency>>
}

/** Old functions that keep old code, if any of them is still alive. */
export interface Suspect {
  subject: Identity
  label: string
  reason: string
  /** The function that made them, or else the unit that did. */
  maker: Identity | undefined
  unit: Unit | undefined
  /** What to rerun, if that is not what ran the maker. */
  remedy?: string
  matches(occurrence: Occurrence): boolean
}

/** For a unit that running again would not refresh: the command to give in its place, if there is one. */
export interface Remedy {
  command?(): string | undefined
}

/** The state of one reload, from its first step to its commit or rollback. */
export class Reload {
  readonly runtime: Runtime
  readonly cause: ReloadCause
  readonly journal = new Journal()
  readonly agenda = new Agenda()
  readonly changes: Change[] = []
  /** Methods that have become arrow fields, or the reverse, and so are matched already. */
  readonly crossed = new Set<Site>()
  /** Functions whose newest body is yet to be installed. */
  readonly bodies = new Set<Identity>()
  /** Functions that have been given a body, each with the text that it came from. */
  readonly followed = new Map<Identity, Version>()
  /** Closures whose `length` is to change. */
  readonly resized = new Set<Identity>()
  /** Values whose name has come to mean something else, each with that new meaning. */
  readonly redirected = new Map<unknown, Export>()
  readonly removedVariables: Unit[] = []
  /** The modules that the edited texts have brought in. */
  readonly newModules = new Set<Module>()
  /** The modules that nothing imports any more. */
  readonly unusedModules = new Set<Module>()
  readonly removedMethods: { holder: object; key: string | symbol; method: unknown }[] = []
  /** Private fields that a class has lost, which a superclass or subclass may have gained. */
  readonly removedPrivates: { name: string; get(instance: object): unknown }[] = []
  /** Runs whose timers, listeners or servers have stepped aside. */
  readonly stopped: Run[] = []
  /** For `.rerun *`: what would become stale runs again too. */
  refreshesAll = false
  /** Whether a file has joined or left a folder that is imported whole. */
  changesFolder = false
  /** Whether a statement has been edited or deleted. */
  hasRemovedStatement = false
  /** Whether it has edited a function, or ended a run, that may be in a loop. */
  disturbsLoops = false
  /** Classes whose constructor must be replaced even if it was not edited. */
  readonly constructors = new Set<ClassRecord>()
  /** Classes whose decorators must run again even if they were not edited. */
  readonly redecorated = new Set<Identity>()
  /** What must come before and after the installing of bodies. */
  readonly beforeBodies: (() => void)[] = []
  readonly afterBodies: (() => void)[] = []
  /** What must follow the running of all units. */
  readonly lastSteps: (() => void)[] = []
  readonly fieldWork: FieldWork[] = []
  readonly instancesByClass = new Map<object, object[]>()
  /** Each field that this reload has added, with the instances that got it. A private one has no key. */
  readonly addedFields: { key: PropertyKey | undefined; instances: object[] }[] = []
  readonly suspects: Suspect[] = []
  readonly madeStale = new Set<object>()
  readonly leftBehind = new Set<string>()
  readonly disposals: (() => unknown)[] = []
  readonly replaced: Replaced = { units: new Map(), statements: new Map(), variables: [], imports: new Map() }
  /** What must follow the running of a module's new imports. */
  readonly afterImports = new Map<Module, (() => void)[]>()
  /** Files that cannot be applied, but that nothing imports. They stay pending. */
  readonly skipped = new Set<string>()
  /** Every object on the heap, by prototype, once that is cheaper than one more search. */
  heap: Map<object, object[]> | undefined
  /** For an undo or redo: what the reload being taken back had replaced. */
  restoring: Replaced | undefined
  /** Set while a module's first version runs, when nothing can depend on what is stored. */
  isFirstRun = false
  /** The unit being worked on, to place an error that has no stack. */
  at: Unit | undefined
  /** What the last statement gave, for the prompt. */
  result: unknown

  constructor(runtime: Runtime, cause: ReloadCause) {
    this.runtime = runtime
    this.cause = cause
  }

  get updatedInstances(): number {
    const lists = this.addedFields.map(({ instances }) => instances)
    return lists.length === 1 ? lists[0]!.length : new Set(lists.flat()).size
  }

  note(module: Module, name: string, action: Change['action']): void {
    this.changes.push({ file: this.runtime.shown(module.path), name, action })
  }

  /** Notes that a save has taken these values from their name, if one of them may hold state. */
  leaveBehind(name: string, values: unknown[], madeBy = ''): void {
    if (this.cause === 'save' && values.some((value) => mayHoldState(value, madeBy))) this.leftBehind.add(name)
  }

  markStale(subject: object, entry: StaleEntry): void {
    this.journal.put(this.runtime.stale.entries, subject, entry)
    this.madeStale.add(subject)
  }

  /** For a unit that `.rerun` refreshes. */
  markUnitStale(
    unit: Unit,
    reason: string,
    { command, ...more }: Pick<StaleEntry, 'isAlive' | 'originals'> & Remedy = {},
  ): void {
    const describe: StaleEntry['describe'] = () => ({
      name: unit.shape.label,
      reason,
      command: command ? command() : `.rerun ${unit.handle}`,
    })
    this.markStale(unit, { module: unit.module, describe, ...more })
  }

  clearStale(subject: object): void {
    const { entries } = this.runtime.stale
    if (entries.has(subject)) this.journal.put(entries, subject, undefined)
  }
}
