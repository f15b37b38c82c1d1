import { outbox } from '../outbox.ts'

export function send(address: string, text: string): void {
  console.log(`[${address}] ${text}`)
  outbox.push(`console ${address}: ${text}`)
}
