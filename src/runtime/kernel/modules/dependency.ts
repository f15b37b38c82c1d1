import type { Namespace } from '../../ports.ts'
import type { Export } from './bindings.ts'
import type { Module } from './module.ts'

/** `pending`: only running a package or a CommonJS file can tell. */
export type Lookup = Export | 'ambiguous' | 'pending' | undefined

export type Status = 'new' | 'linked' | 'evaluating' | 'waiting' | 'evaluated'

/** Something that can be imported. The fields are those of the language specification's cyclic module record. */
export abstract class Dependency {
  readonly importers = new Set<Module>()
  status: Status = 'new'
  failure: { error: unknown } | undefined
  /** Its place in the order of evaluation: after everything that it imports. */
  order = 0
  dfsIndex = 0
  dfsAncestorIndex = 0
  cycleRoot: Dependency = this
  /** Set from when it starts to wait, for itself or for a dependency, until it is done. */
  asyncOrder: number | undefined
  pendingDependencies = 0
  asyncParents: Dependency[] = []
  completion: { promise: Promise<void>; resolve(): void; reject(error: unknown): void } | undefined

  abstract get dependencies(): readonly Dependency[]
  /** Runs its own code. Returns a promise if that has to wait. */
  abstract execute(): Promise<void> | undefined
  /** `interop` is set for a TypeScript importer, which sees CommonJS as compiled code does. */
  abstract lookUp(name: string, interop: boolean, visited?: Set<string>): Lookup
  abstract exportNames(interop: boolean, visited?: Set<Dependency>): string[]
  abstract namespace(interop: boolean): Namespace
  /** An object with the same properties as the namespace, that V8 can read quickly. */
  abstract view(interop: boolean): object

  finish(): void {}

  readonly #whole: Export[] = []

  /** The export behind `import * as name`. */
  whole(interop: boolean): Export {
    return (this.#whole[Number(interop)] ??= { get: () => this.namespace(interop) })
  }
}
