// Three folders of implementations behind three contracts. Walk through it with: molt run modules/notifications.molt
import { checked, implementations, rule } from 'molt-repl/kit'
import { AuditLog, Sender, Subscriptions } from './notifications/contracts.ts'

export { outbox } from './notifications/outbox.ts'

export const senders = await implementations(Sender, './notifications/senders')
export const audit = await implementations(AuditLog, './notifications/audit')
export const subscriptions = await implementations(Subscriptions, './notifications/subscriptions')

audit.use('full')
subscriptions.use('exact')

const Channel = rule<string>('the name of a sender', (name) => senders.names.includes(name))

export const subscribe = checked([String, Channel, String], function subscribe(topic, channel, address) {
  subscriptions.current.add({ topic, channel, address })
})

/** Tells every subscriber of the topic, each on their own channel, and returns how many there were. */
export function notify(topic: string, text: string): number {
  const recipients = subscriptions.current.find(topic)
  for (const { channel, address } of recipients) {
    senders.get(channel).send(address, text)
    audit.current.record(channel, address)
  }
  return recipients.length
}
