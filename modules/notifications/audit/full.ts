// Remembers every delivery.
const deliveries: string[] = []

export function record(channel: string, address: string): void {
  deliveries.push(`${channel} to ${address}`)
}

export function report(): string[] {
  return [...deliveries]
}
