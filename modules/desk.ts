// A help desk whose commands work at the prompt and on chat text. Walk through it with: molt run modules/desk.molt
import { command } from 'molt-repl/kit'

interface Ticket {
  title: string
  priority: string
  /** Set when the ticket is closed. */
  memo?: string
}

export const tickets = new Map<string, Ticket>()

export const openTicket = command('desk open {title} {priority:normal}', ({ title, priority }) => {
  const id = String(tickets.size + 1)
  tickets.set(id, { title, priority })
  return `Opened #${id}`
})

export const closeTicket = command('desk close {ticket} {memo:Verified and Closing}', ({ ticket, memo }) => {
  const found = tickets.get(ticket)
  if (!found) throw new RangeError(`There is no ticket #${ticket}. See .desk list`)
  found.memo = memo
  return `Closed #${ticket}: ${memo}`
})

command('desk list', () =>
  [...tickets].map(
    ([id, { title, priority, memo }]) => `#${id} ${title} (${memo === undefined ? priority : 'closed'})`,
  ),
)
