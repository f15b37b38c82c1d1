import type { Change } from '../../reports.ts'
import type { Region, UnitShape } from '../../shapes.ts'
import type { Identity } from '../code/identity.ts'
import type { Run, Unit } from '../code/unit.ts'
import type { Module } from '../modules/module.ts'

/** Something that a reload has changed, as the units that depend on it learn of it. */
export interface Cause {
  /** The same in every reload that changes the same thing. */
  key: unknown
  label: string
  /** The old and new value, or for code, its hashes. */
  before: unknown
  after: unknown
  isCode?: boolean
  /** Worth recomputing for, but not worth a warning. */
  isMinor?: boolean
  /** A key has come, gone or moved. To a unit that lists such keys this is no minor matter; to others, `members` is none. */
  listed?: Region['lists']
  /** Whether a key's value is as it was, or is told of apart from this. */
  isKeyOnly?: boolean
  /** Whether it concerns only what names it, as with a function's `length`. */
  isOnlyByName?: boolean
  /** The unit that defines it, of which earlier statements have seen nothing. */
  definer?: Unit
  /** An undo put back the very value that was there before. */
  isRestored?: boolean
  /** The statement that assigned it, which only later units can have seen. */
  writer?: Unit
  /** The objects that were patched in place on the way to it, each with the rest of the path. */
  trail: [container: unknown, rest: string][]
}

export interface Concern {
  cause: Cause
  /** What changed, as the unit's own text names it, if it does. */
  path?: string
  /** The function that has been edited, or that reads what changed. */
  via?: Identity
}

/** What is to be done for one unit. */
export interface Task {
  unit: Unit
  /** Set if it must run. */
  action?: Change['action']
  /** Whether an undo has brought it back, along with the values that it ran with. */
  isRecalled?: boolean
  /** Whether it has never run. */
  isNew?: boolean
  concerns: Concern[]
  /** Classes in its text to patch. */
  classes: Set<Identity>
  /** For a part that was cut and is back, the value that it had. */
  revived?: unknown[]
  /** For a literal whose parts have changed places, their old order. */
  formerOrder?: Unit[]
  /** The parts that a literal has lost. */
  removals: { shape: UnitShape; run: Run }[]
}

/** What a report calls running a unit again. */
export function rerunAction({ shape }: Unit): Change['action'] {
  return shape.kind === 'statement' ? 'ran' : 'reset'
}

const HOISTED = -3e9
const IMPORTS = -2e9
const TYPED = -1e9

type Item = { module: Module; task?: Task }

/** Function declarations are hoisted, then imports run, then statements. What is typed comes before the file's own. */
function positionOf({ task }: Item): number {
  if (!task) return IMPORTS
  const { version, id, shape } = task.unit
  if (shape.declaration === 'function' && !shape.namespace) return HOISTED
  return version.isTyped ? TYPED + id : id
}

/** The work of a reload, handed out in the order in which a fresh start would come to it. */
export class Agenda {
  readonly tasks = new Map<Unit, Task>()
  /** Units that have had their turn. */
  readonly done = new Set<Unit>()
  #queue: Item[] = []
  #isSorted = true

  taskFor(unit: Unit): Task {
    let task = this.tasks.get(unit)
    if (!task) {
      this.tasks.set(unit, (task = { unit, concerns: [], classes: new Set(), removals: [] }))
      this.#add({ module: unit.module, task })
    }
    return task
  }

  /** Asks for a module's new imports to be run before its units. */
  addImports(module: Module): void {
    this.#add({ module })
  }

  #add(item: Item): void {
    this.#queue.push(item)
    this.#isSorted = false
  }

  /** The variables that are yet to be given a value. */
  isAwaited(module: Module, name: string): boolean {
    return [...this.tasks.values()].some(
      ({ action, unit }) => action && unit.module === module && !this.done.has(unit) && unit.shape.names.includes(name),
    )
  }

  next(): Item | undefined {
    if (!this.#isSorted) {
      const rank = (item: Item): number => (positionOf(item) === HOISTED ? -1 : item.module.order)
      this.#queue.sort((a, b) => rank(b) - rank(a) || positionOf(b) - positionOf(a))
      this.#isSorted = true
    }
    return this.#queue.pop()
  }
}
