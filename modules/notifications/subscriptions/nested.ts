import ExactSubscriptions from './exact.ts'

/** A subscription to `deploy` also covers `deploy/web`. */
export default class NestedSubscriptions extends ExactSubscriptions {
  protected override matches(subscribed: string, topic: string): boolean {
    return `${topic}/`.startsWith(`${subscribed}/`)
  }
}
