import { counted } from './paint.ts'

/** The inputs that built the session's state, for `.save` and `.replay`. */
export class Transcript {
  /** What succeeded in the present process. */
  current: string[] = []
  /** What succeeded in earlier ones, and has not been replayed yet. */
  lost: string[] = []
  isReplaying = false

  /** A sentence to append to the news that the state is gone. */
  get offer(): string {
    return this.lost.length > 0 ? ` .replay runs the ${counted(this.lost.length, 'earlier input')} again.` : ''
  }

  /** An unplanned end adds to what is lost, so that a second crash does not erase the work before the first. */
  crashed(): void {
    this.lost = this.isReplaying ? [...this.current, ...this.lost] : [...this.lost, ...this.current]
    this.current = []
  }

  restarted(): void {
    if (this.current.length > 0) this.lost = this.current
    this.current = []
  }
}
