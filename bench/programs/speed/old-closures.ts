function createAccumulator(factor: number): (value: number) => number {
  let sum = 0
  return (input) => {
    return (sum = (sum + input * factor) & 0xffff)
  }
}

const accumulators = Array.from({ length: 64 }, (_, factor) => createAccumulator(factor))

export function run(size: number): number {
  let total = 0
  for (let index = 0; index < size; index++) total = (total + accumulators[index & 63](index & 255)) | 0
  return total
}
