// What the main thread and its watchdog share: the slots of one array.

/** How many interrupts the main thread has heard. */
export const HEARD = 0
/** Whether code was terminated since the last of them. */
export const TERMINATED = 1
/** Whether the main thread is in code that must not be terminated. */
export const SHIELDED = 2
/** Whether the watchdog is about to terminate, so that no shielded code may start. */
export const AIMING = 3
export const SLOTS = 4

export const RESET_ASYNC_STACK = 'molt.resetAsyncStack'

export interface WatchdogData {
  state: Int32Array
  /** Whether this process survives a SIGINT to its group. */
  signalsChildren: boolean
}
