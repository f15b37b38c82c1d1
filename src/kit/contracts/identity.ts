// A contract is one object through edits to the statement that makes it, so that all who hold it check the new shape.
import { findBridge } from '../bridge.ts'
import { shapes } from './spec.ts'
import type { Contract, Shape } from './types.ts'

/** Contracts whose statements the running reload is replacing. */
const replaced = new Set<Contract>()

/** Gives `shape` to the contract of that name that is being replaced, if there is just one, or else to a new one. */
export function declareContract(name: string, shape: Shape, create: () => Contract): Contract {
  const namesakes = [...replaced].filter((each) => each.name === name)
  const self = namesakes.length === 1 ? namesakes[0]! : create()
  let isActive = true

  function takeEffect(): void {
    replaced.delete(self)
    shapes.set(self, shape)
  }

  takeEffect()
  findBridge()?.own({
    kind: 'contract',
    isActive: () => isActive,
    suspend: () => replaced.add(self),
    resume: takeEffect,
    end() {
      isActive = false
      replaced.delete(self)
    },
  })
  return self
}
