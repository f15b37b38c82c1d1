// Turns the system's events into "look at this path". chokidar holds one watch for each folder and is told to ignore
// the entries: its own events are throttled and filtered by size and time, while its raw ones come at once.
import { basename, dirname, join } from 'node:path'
import type { FSWatcher } from 'chokidar'
import { afterEvents, detach } from '../background.ts'
import { isFolder, isInside } from '../paths.ts'

/** Linux queues 16,384 events and then drops the rest without a word. */
const FLOOD_OF_EVENTS = 8192

export interface FolderListener {
  onEntry(path: string): void
  /** Anything directly in the folder may have changed unseen. */
  onGap(folder: string): void
  onFailure(folder: string, error: NodeJS.ErrnoException): void
}

export class FolderEvents {
  readonly #root: string
  readonly #listener: FolderListener
  /** Folders to watch whenever they exist. */
  readonly #wanted = new Set<string>()
  readonly #watchers = new Map<string, FSWatcher>()
  /** Wanted folders whose watch is still to be opened, or opened again. */
  readonly #queue = new Set<string>()
  #opening: Promise<void> | undefined
  #eventsThisTurn = 0
  #closed = false

  constructor(root: string, listener: FolderListener) {
    this.#root = root
    this.#listener = listener
  }

  add(folder: string): void {
    if (this.#wanted.has(folder)) return
    this.#wanted.add(folder)
    this.#enqueue(folder)
    // Only the parent hears that a folder was moved away together with the folders inside it.
    if (folder !== this.#root && isInside(this.#root, folder)) this.add(dirname(folder))
  }

  get isOpening(): boolean {
    return this.#opening !== undefined
  }

  async opened(): Promise<void> {
    await this.#opening
  }

  async close(): Promise<void> {
    this.#closed = true
    await this.#opening
    await Promise.all([...this.#watchers.keys()].map((folder) => this.#closeWatch(folder)))
  }

  #enqueue(folder: string): void {
    this.#queue.add(folder)
    this.#opening ??= new Promise((resolve) => detach(() => afterEvents(() => resolve(this.#drain()))))
  }

  async #drain(): Promise<void> {
    while (this.#queue.size > 0 && !this.#closed) {
      const folders = [...this.#queue]
      this.#queue.clear()
      // chokidar shares watches by path, so an old one must be gone before its successor opens.
      await Promise.all(folders.map((folder) => this.#closeWatch(folder)))
      const { watch } = await import('chokidar')
      await Promise.all(folders.map((folder) => this.#openWatch(folder, watch)))
      for (const folder of folders) this.#listener.onGap(folder)
      // A folder that appeared before its parent's watch opened sent no event.
      for (const folder of this.#wanted) if (!this.#watchers.has(folder) && isFolder(folder)) this.#queue.add(folder)
    }
    this.#opening = undefined
  }

  async #openWatch(folder: string, watch: typeof import('chokidar').watch): Promise<void> {
    if (isFolder(folder)) {
      const ignored = (path: string): boolean => join(path) !== folder
      const watcher = watch(folder, { depth: 0, ignored, ignoreInitial: true, persistent: false, atomic: false })
      // It would stat every entry before ignoring it. Should this hook ever go, only start-up time is lost.
      watcher.createScanStream = () => undefined
      watcher.on('raw', (event, name, details) => {
        const { watchedPath } = details as { watchedPath?: string }
        // An environment variable can make chokidar poll, and its events then name no entry.
        if (watchedPath === undefined) this.#listener.onGap(folder)
        else if (join(watchedPath) === folder) this.#onEvent(folder, event, name)
      })
      watcher.on('error', (error) => this.#listener.onFailure(folder, error as NodeJS.ErrnoException))
      this.#watchers.set(folder, watcher)
      await new Promise<void>((resolve) => watcher.once('ready', resolve))
      if (isFolder(folder)) return
      await this.#closeWatch(folder)
    }
    // Its parent will tell when it appears.
    if (dirname(folder) !== folder) this.add(dirname(folder))
  }

  async #closeWatch(folder: string): Promise<void> {
    const watcher = this.#watchers.get(folder)
    this.#watchers.delete(folder)
    await watcher?.close()
  }

  #onEvent(folder: string, event: string, name: string | null): void {
    if (this.#eventsThisTurn++ === 0) afterEvents(() => this.#endTurn())
    if (!name) return this.#listener.onGap(folder)
    const path = join(folder, name)
    if (event === 'rename') {
      // A watch follows the folder that it was opened on, and a new folder may reuse even its inode.
      if (name === basename(folder)) this.#reopen(folder)
      if (this.#wanted.has(path)) this.#reopen(path)
    }
    this.#listener.onEntry(path)
  }

  #endTurn(): void {
    if (this.#eventsThisTurn >= FLOOD_OF_EVENTS) for (const folder of this.#wanted) this.#enqueue(folder)
    this.#eventsThisTurn = 0
  }

  #reopen(top: string): void {
    for (const folder of this.#wanted) if (isInside(top, folder)) this.#enqueue(folder)
  }
}
