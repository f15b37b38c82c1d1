import { availableParallelism, cpus, loadavg, type } from 'node:os'

export interface Row {
  measure: string
  molt: string
  against?: string
  ratio?: string
  /** Absent in a row that is only there for comparison. */
  target?: string
  met?: boolean
}

/** A time in milliseconds, and whose it is. */
export interface Timing {
  name: string
  time: number
}

/** A row on how many times faster molt is than a peer. */
export function speedUp(measure: string, molt: number, peer: Timing, atLeast?: number): Row {
  const ratio = peer.time / molt
  return {
    ...timings(measure, molt, peer),
    ratio: ratio >= 1 ? `${rounded(ratio)}× faster` : `${rounded(1 / ratio)}× slower`,
    ...(atLeast && { target: atLeast === 1 ? 'no slower' : `${atLeast}× faster`, met: ratio >= atLeast }),
  }
}

/** A row on molt's time as a multiple of a baseline. */
export function overhead(measure: string, molt: number, baseline: Timing, atMost?: number): Row {
  return { ...timings(measure, molt, baseline), ...within(molt / baseline.time, atMost) }
}

export function within(ratio: number, atMost?: number): Pick<Row, 'ratio' | 'target' | 'met'> {
  return { ratio: `${rounded(ratio)}×`, ...(atMost && { target: `within ${atMost}×`, met: ratio <= atMost }) }
}

function timings(measure: string, molt: number, { name, time }: Timing): Row {
  return { measure, molt: `${rounded(molt)} ms`, against: `${name}: ${rounded(time)} ms` }
}

export function rounded(value: number): string {
  const decimals = Math.abs(value) < 10 ? 2 : Math.abs(value) < 100 ? 1 : 0
  return value.toLocaleString('en', { minimumFractionDigits: decimals, maximumFractionDigits: decimals })
}

export function median(values: number[]): number {
  const sorted = values.toSorted((left, right) => left - right)
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2
}

/** Laid out as Prettier would, so that it can be pasted into the manual. */
export function markdownTable(rows: Row[]): string {
  const head = ['Measure', 'molt', 'Against', 'Ratio', 'Target', 'Met']
  const body = rows.map(({ measure, molt, against = '', ratio = '', target = '', met }) => {
    return [measure, molt, against, ratio, target, met === undefined ? '' : met ? 'yes' : '**no**']
  })
  const widths = head.map((title, column) => Math.max(title.length, ...body.map((cells) => cells[column]!.length)))
  return [head, widths.map((width) => '-'.repeat(width)), ...body]
    .map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column]!)).join(' | ')} |`)
    .join('\n')
}

export function describeMachine(): string {
  const processors = `${availableParallelism()} cores of ${cpus()[0]?.model.trim()}`
  return `Node ${process.versions.node} on ${type()}, ${processors}, load average ${loadavg()[0]!.toFixed(1)} at the start.`
}
