// Remembers how many deliveries each channel made, and no addresses.
const counts = new Map<string, number>()

export function record(channel: string): void {
  counts.set(channel, (counts.get(channel) ?? 0) + 1)
}

export function report(): string[] {
  return [...counts].map(([channel, count]) => `${channel}: ${count}`)
}
