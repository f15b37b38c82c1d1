/** ` Did you mean X?` for the candidate that `typed` is most likely a slip for, or nothing. */
export function suggestion(typed: string, candidates: string[]): string {
  const allowed = typed.length > 5 ? 2 : 1
  const [best] = candidates
    .map((word) => ({ word, slips: word.startsWith(typed) ? allowed : distance(typed.toLowerCase(), word) }))
    .filter(({ slips }) => slips <= allowed)
    .sort((one, other) => one.slips - other.slips)
  return best ? ` Did you mean ${best.word}?` : ''
}

/** Insertions, deletions, replacements and swaps of neighbours. */
function distance(from: string, to: string): number {
  if (Math.abs(from.length - to.length) > 2) return Infinity
  const rows = [Array.from({ length: to.length + 1 }, (_, column) => column)]
  for (let i = 1; i <= from.length; i++) {
    const [above, row] = [rows[i - 1]!, [i]]
    for (let j = 1; j <= to.length; j++) {
      const swap = from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1] ? rows[i - 2]![j - 2]! + 1 : Infinity
      row[j] = Math.min(above[j]! + 1, row[j - 1]! + 1, above[j - 1]! + Number(from[i - 1] !== to[j - 1]), swap)
    }
    rows.push(row)
  }
  return rows[from.length]![to.length]!
}
