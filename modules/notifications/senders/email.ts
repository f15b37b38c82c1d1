import { outbox } from '../outbox.ts'

export function send(address: string, text: string): void {
  outbox.push(`email <${address}>: ${text}`)
}
