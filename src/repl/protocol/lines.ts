import type { Readable } from 'node:stream'

/** Calls `onLine` for each line that is not blank. Unlike `readline`, it does not split at U+2028, which JSON allows. */
export function readLines(input: Readable, onLine: (line: string) => void, onEnd: () => void): void {
  let partial = ''
  const deliver = (line: string): void => void (line.trim() && onLine(line.trim()))
  input.setEncoding('utf8').on('data', (chunk: string) => {
    const lines = chunk.split('\n')
    lines[0] = partial + lines[0]
    partial = lines.pop()!
    lines.forEach(deliver)
  })
  input.on('error', onEnd).on('end', () => {
    deliver(partial)
    onEnd()
  })
}

/** The two separators are escaped for readers that would split at them. */
export function jsonLine(message: object): string {
  return `${JSON.stringify(message).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029')}\n`
}
