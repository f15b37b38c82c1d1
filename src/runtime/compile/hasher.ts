/** A quick 64-bit hash of a sequence of strings. It tells versions apart; it is no defence against forgery. */
export class Hasher {
  #low = 0x811c9dc5 | 0
  #high = 0x1b873593

  add(text: string): this {
    let low = this.#low
    let high = this.#high
    for (let index = 0; index <= text.length; index++) {
      const code = index < text.length ? text.charCodeAt(index) : 0x10000
      low = Math.imul(low ^ code, 0x01000193)
      high = Math.imul(high ^ code, 0x5bd1e995)
      high ^= high >>> 15
    }
    this.#low = low
    this.#high = high
    return this
  }

  digest(): string {
    return (this.#low >>> 0).toString(36).padStart(7, '0') + (this.#high >>> 0).toString(36)
  }
}
