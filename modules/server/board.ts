export interface Note {
  id: number
  text: string
}

/** Notes in memory. They outlast every edit to this class. */
export class Board {
  readonly notes: Note[] = []
  readonly #readers = new Set<(note: Note) => void>()

  post(text: string): Note {
    const note = { id: this.notes.length + 1, text: text.trim() }
    this.notes.push(note)
    for (const reader of this.#readers) reader(note)
    return note
  }

  /** Returns a function that stops the reading. */
  follow(reader: (note: Note) => void): () => void {
    this.#readers.add(reader)
    return () => void this.#readers.delete(reader)
  }
}

export const board = new Board()
