// Runs a graph of modules in the order of the language specification's `Evaluate`, top-level `await` included.
import type { Dependency } from './dependency.ts'

export class Evaluator {
  #asyncCount = 0
  #order = 0
  readonly #onFailure: (dependency: Dependency) => void

  constructor(onFailure: (dependency: Dependency) => void) {
    this.#onFailure = onFailure
  }

  /** Returns a promise only if something has to wait. */
  evaluate(entry: Dependency): Promise<void> | undefined {
    const stack: Dependency[] = []
    try {
      this.#visit(entry, stack, 0)
    } catch (error) {
      for (const member of stack) this.#markFailed(member, error)
      throw error
    }
    const root = entry.cycleRoot
    if (root.failure) throw root.failure.error
    if (root.status !== 'waiting') return undefined
    if (!root.completion) {
      let settle!: Omit<NonNullable<Dependency['completion']>, 'promise'>
      const promise = new Promise<void>((resolve, reject) => (settle = { resolve, reject }))
      root.completion = { promise, ...settle }
    }
    return root.completion.promise
  }

  nextOrder(): number {
    return ++this.#order
  }

  #visit(module: Dependency, stack: Dependency[], index: number): number {
    if (module.failure) throw module.failure.error
    if (module.status !== 'linked') return index
    module.status = 'evaluating'
    module.dfsIndex = module.dfsAncestorIndex = index++
    stack.push(module)
    for (let required of module.dependencies) {
      index = this.#visit(required, stack, index)
      if (required.status !== 'evaluating') required = required.cycleRoot
      // One that is not on this stack is in the middle of a `require` or `import()` that led here.
      else if (stack.includes(required))
        module.dfsAncestorIndex = Math.min(module.dfsAncestorIndex, required.dfsAncestorIndex)
      if (required.failure) throw required.failure.error
      if (required.asyncOrder === undefined) continue
      module.pendingDependencies++
      required.asyncParents.push(module)
    }
    if (module.pendingDependencies > 0 || this.#start(module)) module.asyncOrder = ++this.#asyncCount
    module.order = this.nextOrder()
    if (module.dfsAncestorIndex !== module.dfsIndex) return index
    // The program has just run, and may have taken away the iterator of arrays.
    const cycle = stack.splice(stack.lastIndexOf(module))
    cycle.forEach((member) => {
      member.cycleRoot = module
      member.status = member.asyncOrder === undefined ? 'evaluated' : 'waiting'
    })
    cycle.forEach((member) => member.status === 'evaluated' && member.finish())
    return index
  }

  /** Returns whether the module is now waiting. */
  #start(module: Dependency): boolean {
    const promise = module.execute()
    promise?.then(
      () => this.#fulfil(module),
      (error: unknown) => this.#reject(module, error),
    )
    return promise !== undefined
  }

  #markDone(module: Dependency): void {
    module.asyncOrder = undefined
    module.status = 'evaluated'
    module.finish()
    module.completion?.resolve()
  }

  /** Runs the modules that were waiting for nothing else, in the order in which they began to wait. */
  #fulfil(module: Dependency): void {
    const ready: Dependency[] = []
    const release = (done: Dependency): void => {
      this.#markDone(done)
      for (const parent of done.asyncParents.splice(0)) {
        if (!parent.failure && !parent.cycleRoot.failure && --parent.pendingDependencies === 0) ready.push(parent)
      }
      ready.sort((a, b) => b.asyncOrder! - a.asyncOrder!)
    }
    if (!module.failure) release(module)
    for (let next = ready.pop(); next; next = ready.pop()) {
      try {
        if (!next.failure && !this.#start(next)) release(next)
      } catch (error) {
        this.#reject(next, error)
      }
    }
  }

  #markFailed(module: Dependency, error: unknown): void {
    module.failure = { error }
    module.status = 'evaluated'
    module.asyncOrder = undefined
    this.#onFailure(module)
  }

  #reject(module: Dependency, error: unknown): void {
    if (module.failure) return
    this.#markFailed(module, error)
    module.completion?.reject(error)
    for (const parent of module.asyncParents.splice(0)) this.#reject(parent, error)
  }
}
