import * as bits from './calls/bits.ts'
import { mix, SEED } from './calls/mix.ts'

export function run(size: number): number {
  let hash = SEED
  for (let index = 0; index < size; index++) hash = mix(hash, bits.lowByte(index))
  return hash
}
