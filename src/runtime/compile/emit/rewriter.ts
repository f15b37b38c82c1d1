// Walks a tree and copies its text, handing the nodes that need it to the rewrites in this folder.
import type * as T from 'oxc-parser'
import type { ChunkCode, ClassEntry, Declaration, SiteEntry } from '../../shapes.ts'
import type { Analysis } from '../analysis.ts'
import { eachChild, TYPE_KEYS, type Node } from '../ast.ts'
import type { Variable } from '../scope.ts'
import type { UnitNode } from '../units.ts'
import { Output } from './output.ts'

export interface Target {
  /** `plain` only erases types: it gives the text that `toString` shows. */
  mode: 'module' | 'fragment' | 'plain'
  key: string
  /** The piece of the text being compiled. Variables declared around it are reached through `outer`. */
  root: { start: number; end: number }
  natives: ReadonlySet<string>
  inherited?: ReadonlyMap<string, Declaration>
  open?: boolean
  checked?: boolean
  /** Variables that the surrounding class scope supplies, and those that a closure's guard hands over. */
  hostOuter: Record<string, string>
  handed: Record<string, string>
}

interface Host {
  index: number
  node: T.Class
  outer: Host | undefined
}

export type Rewrites = { [Type in Node['type']]?: (rewriter: Rewriter, node: Node & { type: Type }) => void }

export class Rewriter {
  readonly analysis: Analysis
  readonly target: Target
  readonly out: Output
  readonly plain: boolean
  readonly sites: SiteEntry[] = []
  readonly classes: ClassEntry[] = []
  readonly slots = new Set<string>()
  /** Properties and static members that are units of their own. */
  readonly parts = new Map<Node, UnitNode>()
  /** Arrows that an array's method calls. They are hot and short-lived, so they collect no further arguments. */
  readonly callbacks = new Set<Node>()
  /** Statements whose value may be that of the whole fragment. */
  readonly completions = new Set<Node>()
  /** Variables of the whole chunk, declared at its end. */
  readonly chunkVariables: string[] = []
  /** Declares a variable in the nearest block. */
  declare = (name: string): void => void this.chunkVariables.push(name)
  /** The class whose members are being written. */
  host: Host | undefined
  /** Writes what follows `super(…)` in the constructor being written. */
  afterSuper: (() => void) | undefined
  /** Variables that stand for something else for now: an enum inside itself, or a pattern's own names. */
  readonly renamed = new Map<Variable, string>()
  newTarget = 'new.target'
  readonly #rewrites: Rewrites

  constructor(analysis: Analysis, target: Target, rewrites: Rewrites) {
    this.analysis = analysis
    this.target = target
    this.#rewrites = rewrites
    this.plain = target.mode === 'plain'
    this.out = new Output(analysis.text, target.mode === 'module')
  }

  node(node: Node): void {
    const rewrite = this.#rewrites[node.type] as ((rewriter: Rewriter, node: Node) => void) | undefined
    if (rewrite) rewrite(this, node)
    else this.children(node)
  }

  /** Copies a node from `start` to `end`, rewriting its children and leaving out its types. */
  children(node: Node, start = node.start, end = node.end): void {
    let position = start
    eachChild(node, (child, key) => {
      if (!child || key === 'quasis' || child.start < position || child.start >= end) return
      this.out.copy(position, child.start)
      if (!TYPE_KEYS.has(key)) this.node(child)
      position = child.end
    })
    this.out.copy(position, end)
  }

  /** Writes pieces in turn: a string is molt's own code, and a function writes for itself. */
  emit(...pieces: (string | Node | (() => void) | null | undefined | false)[]): void {
    for (const piece of pieces) {
      if (typeof piece === 'string') this.out.write(piece)
      else if (typeof piece === 'function') piece()
      else if (piece) this.node(piece)
    }
  }

  list<Item>(items: readonly Item[], write: (item: Item, index: number) => void, separator = ','): void {
    items.forEach((item, index) => {
      if (index > 0) this.out.write(separator)
      write(item, index)
    })
  }

  /** Runs `write` in a new block, at whose top `declare` puts its variables. */
  block(write: () => void): void {
    if (this.plain) return write()
    const outer = this.declare
    const fill = this.out.reserve()
    this.declare = (name) => fill(`let ${name};`)
    write()
    this.declare = outer
  }

  addParts(unit: UnitNode): void {
    for (const part of unit.parts) {
      this.parts.set(part.node, part)
      this.addParts(part)
    }
  }

  /** The names that every chunk takes from its runtime, `$m$`. */
  get prologue(): string {
    return `const{variables:$m$v,table:$m$s,hit:$m$h${this.target.key}}=$m$;`
  }

  /** Declares the guards' flags, and `$m$a`, which sets them. */
  get epilogue(): string {
    const flags = this.sites.map((_, index) => `$m$g${index}`)
    const variables = [...flags, ...this.chunkVariables]
    const cases = flags.map((flag, index) => `case ${index}:return ${flag}=v;`).join('')
    return `\n${variables.length > 0 ? `var ${variables.join()};` : ''}function $m$a(i,v){switch(i){${cases}}}`
  }

  finish(): ChunkCode {
    const { sites, classes, slots, target } = this
    return { key: target.key, ...this.out.finish(), sites, classes, slots: [...slots], checked: target.checked }
  }
}

/** A key that only names what it holds. A computed key would override a class's static `name`. */
export function literalKey(name: string): string {
  return name === '__proto__' ? '["__proto__"]' : quote(name)
}

export function quote(text: string): string {
  // A raw line separator would count as a line.
  return JSON.stringify(text).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029')
}
