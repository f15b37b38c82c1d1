import { after, afterEvents, clearTimeout, detach, now } from '../background.ts'
import { isScript } from '../paths.ts'
import { takeSnapshot, type Snapshot } from '../snapshot.ts'
import { Burst } from './burst.ts'
import { quietNeeded } from './busy-writer.ts'
import { FolderEvents } from './folder-events.ts'
import { createGitCheck } from './git-lock.ts'
import { Interests, type Finding } from './interests.ts'

const POLL_MS = 100
/** Polling rests at least this many times as long as it works, however large the project. */
const POLL_REST_RATIO = 10
const RETRY_MS = 10
const GIT_PATIENCE_MS = 1000

export interface WatcherOptions {
  /** A real path. */
  root: string
  poll: boolean
  onChange(paths: string[]): void
  onNotice(message: string): void
}

/** Reports each settled burst of changes to whatever is in `interests`. */
export class Watcher {
  readonly interests = new Interests((folder) => (this.#events ? this.#events.add(folder) : this.#poll(folder)))
  readonly #options: WatcherOptions
  readonly #events: FolderEvents | undefined
  readonly #burst = new Burst((paths, quietFor) => this.#judge(paths, quietFor))
  readonly #polled = new Set<string>()
  /** The content that was just reported. Reading the disk again could catch the next save half-way. */
  readonly #reported = new Map<string, Snapshot>()
  readonly #isGitBusy: () => boolean
  #pollTimer: NodeJS.Timeout | undefined
  #closed = false

  constructor(options: WatcherOptions) {
    this.#options = options
    this.#isGitBusy = createGitCheck(options.root)
    if (options.poll) return
    this.#events = new FolderEvents(options.root, {
      onEntry: (path) => {
        if (this.interests.concerns(path)) this.#burst.touch(path)
        else if (isScript(path)) this.#burst.prolong()
      },
      onGap: (folder) => this.interests.sweep(folder).forEach((path) => this.#burst.touch(path)),
      onFailure: (folder, error) => {
        if (this.#polled.size === 0) options.onNotice(describeFailure(folder, error))
        this.#poll(folder)
      },
    })
  }

  /** Reads a file, and reports when it next differs from what was read. */
  read(path: string): Snapshot {
    const snapshot = this.#reported.get(path) ?? takeSnapshot(path)
    this.#reported.delete(path)
    this.interests.addFile(path, snapshot)
    return snapshot
  }

  /** Tries every failed resolution again, after a change to the rules of resolution. */
  reconsiderWishes(): void {
    for (const place of this.interests.wishedPlaces()) this.#burst.touch(place)
  }

  async watching(): Promise<void> {
    await this.#events?.opened()
  }

  async close(): Promise<void> {
    this.#closed = true
    clearTimeout(this.#pollTimer)
    await this.#events?.close()
    this.#burst.cancel()
  }

  #sweep(folder: string): void {
    // A sweep finds the same difference until it is reported, which must not count as more writing.
    for (const path of this.interests.sweep(folder)) if (!this.#burst.has(path)) this.#burst.touch(path)
  }

  #poll(folder: string): void {
    if (this.#polled.size === 0) detach(() => this.#schedulePoll(POLL_MS))
    this.#polled.add(folder)
  }

  #schedulePoll(delay: number): void {
    if (this.#closed) return
    this.#pollTimer = after(delay, () => {
      const startedAt = now()
      for (const folder of this.#polled) this.#sweep(folder)
      this.#schedulePoll(Math.max(POLL_MS, (now() - startedAt) * POLL_REST_RATIO))
    })
  }

  #judge(paths: Set<string>, quietFor: number): number | (() => void) {
    if (this.#events?.isOpening || (quietFor < GIT_PATIENCE_MS && this.#isGitBusy())) return RETRY_MS
    if (quietFor < quietNeeded()) return 1
    if (this.#polled.size > 0) {
      // Without events, only another look tells whether the writer has reached more files.
      const { size } = paths
      for (const folder of this.#polled) this.#sweep(folder)
      if (paths.size > size) return POLL_MS
    }
    const findings = this.interests.examine(paths)
    const grace = findings.reduce((longest, finding) => Math.max(longest, finding.grace), 0)
    return grace > quietFor ? Math.ceil(grace - quietFor) : () => this.#report(findings)
  }

  #report(findings: Finding[]): void {
    if (findings.length === 0 || this.#closed) return
    for (const { path, snapshot, accept } of findings) {
      accept()
      this.#reported.set(path, snapshot)
    }
    afterEvents(() => this.#reported.clear())
    this.#options.onChange([...new Set(findings.map(({ path }) => path))].sort())
  }
}

function describeFailure(folder: string, { code, message }: NodeJS.ErrnoException): string {
  const isExhausted = code === 'ENOSPC' || code === 'EMFILE'
  const cause = isExhausted ? `The system has run out of file watches (${code})` : `Cannot watch ${folder}: ${message}`
  const remedy = isExhausted ? 'Raise the limit (fs.inotify on Linux), or start' : 'Start'
  return `${cause}. Folders that cannot be watched are polled, which is slower. ${remedy} with --poll to poll them all.`
}
