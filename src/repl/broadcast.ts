/** Hands events to listeners. Those from before the first listener are kept for it. */
export class Broadcast<Event> {
  readonly #listeners = new Set<(event: Event) => void>()
  #early: Event[] | undefined = []

  emit(event: Event): void {
    this.#early?.push(event)
    for (const listener of [...this.#listeners]) listener(event)
  }

  subscribe(listener: (event: Event) => void): () => void {
    const early = this.#early ?? []
    this.#early = undefined
    this.#listeners.add(listener)
    for (const event of early) listener(event)
    return () => void this.#listeners.delete(listener)
  }
}
