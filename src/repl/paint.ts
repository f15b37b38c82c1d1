const CODES = { bold: [1, 22], dim: [2, 22], red: [31, 39], green: [32, 39], yellow: [33, 39] } as const

export function paint(style: keyof typeof CODES, text: string, colors: boolean | undefined): string {
  const [on, off] = CODES[style]
  return colors && text ? `\x1b[${on}m${text}\x1b[${off}m` : text
}

/** `1 file`, `2 files`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`
}

/** Two columns, the second aligned. */
export function columns(rows: [string, string][], indent = ''): string {
  const width = rows.reduce((widest, [left]) => Math.max(widest, left.length), 0)
  return rows.map(([left, right]) => `${indent}${left.padEnd(width)}  ${right}`.trimEnd()).join('\n')
}
