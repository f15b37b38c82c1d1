import type { Subscription } from '../contracts.ts'

/** An implementation may also be a default-exported class, which is built once. */
export default class ExactSubscriptions {
  #all: Subscription[] = []

  add(subscription: Subscription): void {
    this.#all.push(subscription)
  }

  find(topic: string): Subscription[] {
    return this.#all.filter((subscription) => this.matches(subscription.topic, topic))
  }

  protected matches(subscribed: string, topic: string): boolean {
    return subscribed === topic
  }
}
