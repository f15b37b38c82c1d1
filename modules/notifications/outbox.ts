/** What the senders would have sent. Nothing leaves the process. */
export const outbox: string[] = []
