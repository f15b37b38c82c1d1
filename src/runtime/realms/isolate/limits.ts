/** Megabytes of heap and buffers. */
export const DEFAULT_MEMORY_LIMIT = 512
/** With less, the kernel itself leaves a program no room. */
export const MIN_MEMORY_LIMIT = 32
/** Milliseconds that code may run without a pause. Time spent waiting for a timer or a promise does not count. */
export const DEFAULT_TIMEOUT = 10_000

export const MAX_PENDING_TIMERS = 10_000
export const MAX_PENDING_FUNCTION_CALLS = 1_000
export const MAX_PENDING_ARGUMENT_BYTES = 64 * 2 ** 20
/** In one call, as on the web. */
export const MAX_RANDOM_BYTES = 65_536

/** Output is kept up to this many characters at once, and at this many a second from then on. */
export const OUTPUT_BURST = 2 ** 24
export const OUTPUT_PER_SECOND = 2 ** 20
