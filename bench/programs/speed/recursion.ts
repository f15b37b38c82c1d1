const SMALLEST = 2
let calls = 0

function fibonacci(n: number): number {
  calls++
  return n < SMALLEST ? n : fibonacci(n - 1) + fibonacci(n - 2)
}

export function run(size: number): number {
  calls = 0
  let total = 0
  for (let round = 0; round < size; round++) total += fibonacci(20)
  return total + calls
}
