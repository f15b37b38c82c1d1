/** A session's process leads a group of its own, which holds whatever user code spawned. Windows has no groups. */
export const HAS_PROCESS_GROUPS = process.platform !== 'win32'

export function signalGroup(leader: number, signal: NodeJS.Signals): void {
  try {
    process.kill(HAS_PROCESS_GROUPS ? -leader : leader, signal)
  } catch {
    // Every process in it has ended.
  }
}
