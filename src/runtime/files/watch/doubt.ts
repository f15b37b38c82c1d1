// No event says that a writer has finished, so a file that looks unfinished is given time. The rest go at once.
import { Fault } from '../../fault.ts'
import type { Snapshot } from '../snapshot.ts'

const ABSENT_GRACE_MS = 300
const CUT_GRACE_MS = 150
const TAIL_BYTES = 24
const WRITE_BLOCK_BYTES = 4096
const NEWLINE = 0x0a

/** How long a file must stay as it is `now` before that counts as what its writer meant. */
export function graceFor(before: Snapshot | undefined, { content: now }: Snapshot): number {
  if (now instanceof Fault || now.length === 0) return ABSENT_GRACE_MS
  if (now.length % WRITE_BLOCK_BYTES === 0) return CUT_GRACE_MS
  return before && !(before.content instanceof Fault) && looksCut(before.content, now) ? CUT_GRACE_MS : 0
}

/** Shorter than it was, and without its old ending. */
function looksCut(before: Buffer, now: Buffer): boolean {
  const tail = now.subarray(-TAIL_BYTES)
  if (now.length >= before.length || tail.equals(before.subarray(-TAIL_BYTES))) return false
  const lostLastNewline = before.at(-1) === NEWLINE && now.at(-1) !== NEWLINE
  return lostLastNewline || now.length < before.length * 0.75 || before.includes(tail)
}
