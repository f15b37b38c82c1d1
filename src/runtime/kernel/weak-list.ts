/** A list that keeps nothing alive, and sheds dead entries as it grows. */
export class WeakList<Item extends object> {
  #references: WeakRef<Item>[] = []
  #limit = 16

  add(item: Item): void {
    if (this.#references.push(new WeakRef(item)) < this.#limit) return
    this.#limit = 2 * this.items().length + 16
  }

  items(): Item[] {
    const items = this.#references.map((reference) => reference.deref())
    this.#references = this.#references.filter((_, index) => items[index])
    return items.filter((item) => item !== undefined)
  }
}
