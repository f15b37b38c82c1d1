import { contract } from 'molt-repl/kit'

export interface Subscription {
  topic: string
  channel: string
  address: string
}

export const Sender = contract<{ send(address: string, text: string): void }>('Sender', { send: Function })

export const AuditLog = contract<{
  record(channel: string, address: string): void
  report(): string[]
}>('AuditLog', { record: Function, report: Function })

export const Subscriptions = contract<{
  add(subscription: Subscription): void
  find(topic: string): Subscription[]
}>('Subscriptions', { add: Function, find: Function })
