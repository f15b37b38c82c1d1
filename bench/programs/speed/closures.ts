type Step = (value: number) => number

function scaleBy(factor: number): Step {
  return (input) => {
    return (input * factor) & 0xffff
  }
}

function createCounter(): Step {
  let count = 0
  return (step) => (count = (count + step) & 0xffff)
}

function compose(first: Step, second: Step): Step {
  return (value) => second(first(value))
}

// This one outlives the edits, which go to its neighbours.
const count = createCounter()

export function run(size: number): number {
  const recent = Array.from({ length: 64 }, () => scaleBy(1))
  let total = 0
  for (let index = 0; index < size; index++) {
    total = (total + recent[index & 63](index & 255)) | 0
    recent[index & 63] = compose(scaleBy(index & 7), count)
  }
  return total
}
