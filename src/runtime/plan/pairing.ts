/** Pairs the items of two versions, in rounds that go from the surest likeness to the least sure. */
export class Pairing<Item> {
  /** From the new item to the old. */
  readonly pairs = new Map<Item, Item>()
  removed: Item[]
  added: Item[]

  constructor(before: readonly Item[], after: readonly Item[]) {
    this.removed = [...before]
    this.added = [...after]
  }

  /** Whether items that are in both versions have changed places. */
  isReordered(positionOf: (item: Item) => number): boolean {
    const inOrder = [...this.pairs].sort(([a], [b]) => positionOf(a) - positionOf(b)).map(([, old]) => positionOf(old))
    return inOrder.some((position, index) => position < inOrder[index - 1]!)
  }

  /** Pairs what the two versions begin and end with, which after a small edit is nearly everything. */
  ends(isSame: (before: Item, after: Item) => boolean): this {
    const { removed, added } = this
    const shorter = Math.min(removed.length, added.length)
    let [head, tail] = [0, 0]
    for (; head < shorter && isSame(removed[head]!, added[head]!); head++) this.pairs.set(added[head]!, removed[head]!)
    for (; head + tail < shorter && isSame(removed.at(-1 - tail)!, added.at(-1 - tail)!); tail++) {
      this.pairs.set(added.at(-1 - tail)!, removed.at(-1 - tail)!)
    }
    this.removed = removed.slice(head, removed.length - tail)
    this.added = added.slice(head, added.length - tail)
    return this
  }

  /** Groups what is left by `keyOf`, and pairs a group's items in order if `accepts` its two sides. */
  round(keyOf: (item: Item) => string | undefined, accepts: (before: Item[], after: Item[]) => boolean): this {
    if (this.removed.length === 0 || this.added.length === 0) return this
    const groups = new Map<string, [Item[], Item[]]>()
    ;[this.removed, this.added].forEach((items, side) => {
      for (const item of items) {
        const key = keyOf(item)
        if (key === undefined) continue
        if (!groups.has(key)) groups.set(key, [[], []])
        groups.get(key)![side]!.push(item)
      }
    })
    const taken = new Set<Item>()
    for (const [before, after] of groups.values()) {
      if (before.length === 0 || after.length === 0 || !accepts(before, after)) continue
      for (const [index, item] of after.slice(0, before.length).entries()) {
        this.pairs.set(item, before[index]!)
        taken.add(before[index]!)
      }
    }
    this.removed = this.removed.filter((item) => !taken.has(item))
    this.added = this.added.filter((item) => !this.pairs.has(item))
    return this
  }
}
