// Compiles one unit in a running module, and gets its values.

import { evaluatePiece } from '../../code/chunk.ts'
import type { Unit } from '../../code/unit.ts'
import type { Reload, Steps } from '../reload.ts'
import { recordOf, objectOf, propertyPlace } from './places.ts'
import { watchingVariables } from './variables.ts'

export type Runner = () => unknown[] | Promise<unknown[]>

/** A function that runs a unit and returns its values. It stores nothing. */
export function runnerOf(unit: Unit, checked = false): Runner {
  const { version, id, parent, shape } = unit
  if (parent?.shape.kind === 'class') {
    const record = recordOf(parent)!
    const initialise = evaluatePiece<() => unknown>(version, { type: 'initialiser', id, checked }, record)
    return () => [initialise.call(record.value)]
  }
  if (shape.kind === 'namespace') return () => [{}]
  const run = evaluatePiece<Runner>(version, { type: 'unit', id, checked })
  const { property, accessor } = shape
  if (property === undefined) return run
  const pick = (holders: unknown[]): unknown[] => {
    // `super` in a new method looks through the object that it was written in.
    if (shape.kind === 'function') Object.setPrototypeOf(holders[0], Object.getPrototypeOf(objectOf(parent!)) as object)
    return [propertyPlace(holders[0], property, accessor).get()]
  }
  return shape.awaits ? () => (run() as Promise<unknown[]>).then(pick) : () => pick(run() as unknown[])
}

export function* compute(reload: Reload, unit: Unit, runner: Runner): Steps<unknown[]> {
  const { tracer } = reload.runtime
  const run = (): ReturnType<Runner> => tracer.within(unit.version.isTyped ? undefined : unit.run, runner)
  const result = unit.version.isTyped || reload.isFirstRun ? run() : watchingVariables(reload, unit.module, run)
  if (!unit.shape.awaits || !(result instanceof Promise)) return result as unknown[]
  return (yield result.finally(() => tracer.switchTo(undefined))) as unknown[]
}
