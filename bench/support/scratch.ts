// Whatever a measure starts or writes ends with it, even on Ctrl-C.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'

/** Contents by relative path. */
export type Tree = Record<string, string>

const undoings: (() => unknown)[] = []

export function onCleanUp(undo: () => unknown): void {
  undoings.push(undo)
}

export async function cleanUp(): Promise<void> {
  while (undoings.length > 0) await undoings.pop()!()
}

export function scratchFolder(tree: Tree = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'molt-bench-')))
  onCleanUp(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }))
  for (const [name, text] of Object.entries(tree)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), text)
  }
  return folder
}

for (const signal of ['SIGINT', 'SIGTERM'] as const) {
  process.once(signal, () => void cleanUp().finally(() => process.kill(process.pid, signal)))
}
