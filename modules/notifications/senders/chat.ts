import { outbox } from '../outbox.ts'

export function send(room: string, text: string): void {
  outbox.push(`chat #${room}: ${text}`)
}
