// `inspect` with a bound on its work. By itself it formats every property of every object that it reaches.
import { escapeControls } from '../escape.ts'
import { indexedLength } from './properties.ts'
import type { InspectOptions, RealmTools } from './tools.ts'

/** In characters. Far more than is ever shown, so that only a value that would be cut anyway loses depth. */
const BUDGET = 1_000_000
/** What formatting one key or primitive costs, beside its own characters. */
const TOKEN_COST = 20
const DEFAULT_DEPTH = 2
const MAX_PROPERTIES = 5000
const SHOWN_PROPERTIES = 100
/** The time to find a number's decimal digits grows faster than their count. */
const MAX_BIGINT = 2n ** 100_000n

/** Never throws, and escapes what a terminal would obey. */
export function inspectSafely(value: unknown, options: InspectOptions, tools: RealmTools): string {
  return withFallbacks(value, options, (attempt) => tools.inspect(value, attempt))
}

/** The same, and quick however large the value is. */
export function inspectBriefly(value: unknown, options: InspectOptions, tools: RealmTools): string {
  if (typeof value === 'bigint' && (value > MAX_BIGINT || value < -MAX_BIGINT)) {
    return `[BigInt of about ${Math.round(value.toString(16).length * Math.log10(16))} digits]`
  }
  return withFallbacks(value, options, (attempt) => {
    const { shown, omitted } = abridged(value, tools)
    return withinBudget(shown, attempt, tools) + (omitted > 0 ? ` ... ${omitted} more properties` : '')
  })
}

function withFallbacks(value: unknown, options: InspectOptions, print: (options: InspectOptions) => string): string {
  for (const fallback of [{}, { customInspect: false, showProxy: true }, { customInspect: false, depth: -1 }]) {
    try {
      return escapeControls(print({ ...options, ...fallback }), { keepColors: options.colors })
    } catch {
      // The value's own code threw: try again with less of it.
    }
  }
  return `[${typeof value} that throws when it is inspected]`
}

/** `stylize` sees every token, so it can stop a run. Colours would replace it, so they take a second run. */
function withinBudget(value: unknown, options: InspectOptions, tools: RealmTools): string {
  for (let depth = options.depth ?? DEFAULT_DEPTH; ; depth--) {
    let left = depth < 0 ? Infinity : BUDGET
    const stylize = (text: string): string => {
      left -= String(text).length + TOKEN_COST
      if (left < 0) throw new RangeError('The value is too large to print.')
      return text
    }
    try {
      const plain = tools.inspect(value, { ...options, depth, colors: false, stylize })
      return options.colors ? tools.inspect(value, { ...options, depth }) : plain
    } catch (thrown) {
      if (left >= 0) throw thrown
    }
  }
}

/** An object with very many properties is shown as a copy that has its first few. */
function abridged(value: unknown, tools: RealmTools): { shown: unknown; omitted: number } {
  const isRecord = typeof value === 'object' && value !== null && !tools.isProxy(value) && indexedLength(value) === 0
  const keys = isRecord ? Object.keys(value) : []
  if (keys.length <= MAX_PROPERTIES) return { shown: value, omitted: 0 }
  const shown = Object.create(Object.getPrototypeOf(value))
  for (const key of keys.slice(0, SHOWN_PROPERTIES)) {
    Object.defineProperty(shown, key, Object.getOwnPropertyDescriptor(value, key)!)
  }
  return { shown, omitted: keys.length - SHOWN_PROPERTIES }
}
