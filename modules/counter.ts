// Make one at the prompt, then edit this file: the same object runs the new code.
export class Counter {
  count = 0

  next(): number {
    return (this.count += 1)
  }
}
