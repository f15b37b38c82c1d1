// The watcher shares a thread with the program, so it cannot tell a reload that loops of a newer save. This can.
import { statOf } from '../files/paths.ts'

const LOOK_MS = 500

function stampsOf(paths: string[]): string {
  return paths.map((path) => statOf(path)?.ctimeMs).join()
}

/** Calls `onStuck` if one of a reload's files is saved again and that goes unheard. Returns a function that stops it. */
export function watchForNewerSave(paths: string[], onStuck: () => void): () => void {
  const stamps = stampsOf(paths)
  let hasChanged = false
  const timer = setInterval(() => {
    if (!hasChanged) return void (hasChanged = stampsOf(paths) !== stamps)
    clearInterval(timer)
    onStuck()
  }, LOOK_MS).unref()
  return () => clearInterval(timer)
}
