const QUIET_MS = 300
const INTERVAL_MS = 100

/** Thins out the kernel's count of loaded files, so that only a slow import shows any progress. */
export function throttleProgress(report: (loaded: number) => void): (loaded: number) => void {
  let previous = Infinity
  let due = 0
  return (loaded) => {
    const now = performance.now()
    if (loaded <= previous) due = now + QUIET_MS
    previous = loaded
    if (now < due) return
    due = now + INTERVAL_MS
    report(loaded)
  }
}
