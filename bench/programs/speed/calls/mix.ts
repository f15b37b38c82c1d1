import { PRIME, rotate } from './bits.ts'

export const SEED = 17

export function mix(hash: number, value: number): number {
  return Math.imul(rotate(hash, 5) ^ value, PRIME)
}
