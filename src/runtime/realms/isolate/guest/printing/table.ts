import type { NodePrinting } from './node-printing.ts'

const isObject = (value: unknown): value is Record<string, unknown> => Object(value) === value

/** The text of `console.table(data, only)`. */
export function tableOf(data: object, only: string[] | undefined, printing: NodePrinting, colors: boolean): string {
  function cell(value: unknown): string {
    const isWide = isObject(value) && !Array.isArray(value) && Object.keys(value).length > 2
    return printing.inspect(value, { depth: isWide ? -1 : 0, maxArrayLength: 3, breakLength: Infinity, colors })
  }

  if (data instanceof Map || data instanceof Set) {
    const [keys, values] = [[...data.keys()], [...data.values()]]
    const columns = [keys.map((_key, index) => cell(index)), ...(data instanceof Map ? [keys.map(cell)] : [])]
    const head = ['(iteration index)', ...(data instanceof Map ? ['Key'] : []), 'Values']
    return printing.table(head, [...columns, values.map(cell)])
  }

  const rows: unknown[] = Object.values(data)
  const named = only ?? rows.filter(isObject).flatMap((row) => Object.keys(row))
  // As keys of an object, so that indices come first.
  const head = Object.keys(Object.fromEntries(named.map((name) => [name, true])))
  const columns = head.map((name) =>
    rows.map((row) => (isObject(row) && Object.hasOwn(row, name) ? cell(row[name]) : '')),
  )
  if (!only && !rows.every(isObject)) {
    head.push('Values')
    columns.push(rows.map((row) => (isObject(row) ? '' : cell(row))))
  }
  return printing.table(['(index)', ...head], [Object.keys(data), ...columns])
}
