export interface InspectOptions {
  colors?: boolean
  depth?: number
  breakLength?: number
  compact?: boolean | number
  maxArrayLength?: number
  maxStringLength?: number
  customInspect?: boolean
  showProxy?: boolean
  stylize?(text: string): string
}

/** What the service needs from its realm, beyond the language. */
export interface RealmTools {
  /** As Node's `util.inspect`. */
  inspect(value: unknown, options: InspectOptions): string
  /** Answers without running a trap. */
  isProxy(value: unknown): boolean
  /** Prints to the program's standard output. */
  write(text: string): void
  /** Milliseconds, from any origin. */
  now(): number
}
