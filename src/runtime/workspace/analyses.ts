// Keeps the compiler's work on the last few texts, since a reload goes back and forth between them.
import { analyse, type Analysis } from '../compile/analysis.ts'
import { outlineEdit, type EditOutline } from '../compile/incremental.ts'
import { outlineOf } from '../compile/outline.ts'
import type { Source } from '../compile/parse.ts'
import { Fault } from '../fault.ts'
import type { Outline } from '../shapes.ts'
import { guardNesting } from './nesting.ts'

const KEPT = 6
/** Below this many characters, parsing all of a text is quick enough. */
const LONG_TEXT = 10_000

interface Entry {
  path: string
  text: string
  whole?: Analysis
  edit?: EditOutline
  outline?: Outline
}

export class Analyses {
  readonly #recent: Entry[] = []

  #entry(source: Source): Entry {
    const { path, text } = source
    const index = this.#recent.findIndex((entry) => entry.path === path && entry.text === text)
    if (index < 0) guardNesting(source)
    const entry = index < 0 ? { path, text } : this.#recent.splice(index, 1)[0]!
    this.#recent.length = Math.min(this.#recent.unshift(entry), KEPT)
    return entry
  }

  /** An analysis that covers the piece at `offset`. */
  covering(source: Source, offset: number): Analysis {
    const entry = this.#entry(source)
    const { edit } = entry
    return edit && offset >= edit.start && offset < edit.end ? edit.analysis : (entry.whole ??= analyse(source))
  }

  outline(source: Source): Outline {
    const entry = this.#entry(source)
    const previous = source.text.length > LONG_TEXT && this.#recent.find((it) => it.path === source.path && it.outline)
    if (previous && !entry.outline) {
      try {
        entry.edit = outlineEdit(source, previous.text, previous.outline!)
      } catch (error) {
        // The whole text has the right line numbers for the report.
        if (!(error instanceof Fault)) throw error
      }
    }
    return (entry.outline ??= entry.edit?.outline ?? outlineOf((entry.whole ??= analyse(source))))
  }
}
