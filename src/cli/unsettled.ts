/** Node's exit code for a top-level `await` that can never finish. */
const UNSETTLED = 13

export function reportUnsettled(): void {
  console.error('molt: the program ended while a top-level await was still waiting.')
  process.exitCode = UNSETTLED
}

/**
 * Returns the function to call once the program has loaded. `process.exit()` and a fatal error also leave the `await`
 * waiting, but then the event loop had not run dry.
 */
export function watchForUnsettled(): () => void {
  const onExit = (): void => void (process.exitCode === undefined && reportUnsettled())
  const onDry = (): void => void process.once('exit', onExit)
  process.once('beforeExit', onDry)
  return () => void process.off('beforeExit', onDry).off('exit', onExit)
}
