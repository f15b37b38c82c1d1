export const PRIME = 16_777_619

export const rotate = (value: number, by: number): number => {
  return (value << by) | (value >>> (32 - by))
}

export function lowByte(value: number): number {
  return value & 255
}
