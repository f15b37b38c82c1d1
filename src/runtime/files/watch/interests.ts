import { dirname } from 'node:path'
import { isListable, scriptsIn } from '../listing.ts'
import { isFile, realPathOf } from '../paths.ts'
import { haveSameContent, isUntouched, takeSnapshot, type Snapshot } from '../snapshot.ts'
import { graceFor } from './doubt.ts'

/** A resolution that failed. */
export interface Wish {
  key: string
  /** Paths at which something could happen that grants it. */
  places: string[]
  /** The file that it resolves to now, if any. */
  find(): string | undefined
}

export interface Finding {
  path: string
  snapshot: Snapshot
  /** How long it must stay like this to be believed. */
  grace: number
  /** Makes this the state that later changes are measured from. */
  accept(): void
}

interface Folder {
  /** Each file as its reader last saw it. */
  files: Map<string, Snapshot>
  wishes: Map<string, Set<Wish>>
  /** Real paths of its scripts, if it was listed. */
  listed?: Set<string>
}

/** What the program has seen of the disk, and how the disk now differs. It knows nothing of events or time. */
export class Interests {
  readonly #folders = new Map<string, Folder>()
  readonly #wishes = new Map<string, Wish>()
  readonly #onFolder: (folder: string) => void

  /** `onFolder` hears of each folder when it first matters. */
  constructor(onFolder: (folder: string) => void) {
    this.#onFolder = onFolder
  }

  addFile(path: string, snapshot: Snapshot): void {
    this.#folder(dirname(path)).files.set(path, snapshot)
  }

  addListing(folder: string, paths: string[]): void {
    // An earlier listing stands, or the files that have appeared since would never be reported to its reader.
    this.#folder(folder).listed ??= new Set(paths)
  }

  addWish(wish: Wish): void {
    this.dropWish(wish.key)
    this.#wishes.set(wish.key, wish)
    for (const place of wish.places) {
      const { wishes } = this.#folder(dirname(place))
      wishes.set(place, (wishes.get(place) ?? new Set<Wish>()).add(wish))
    }
  }

  dropWish(key: string): void {
    const wish = this.#wishes.get(key)
    if (!wish) return
    this.#wishes.delete(key)
    for (const place of wish.places) {
      const { wishes } = this.#folder(dirname(place))
      wishes.get(place)?.delete(wish)
      if (wishes.get(place)?.size === 0) wishes.delete(place)
    }
  }

  /** One place for each wish. */
  wishedPlaces(): string[] {
    return [...this.#wishes.values()].flatMap(({ places }) => places.slice(0, 1))
  }

  concerns(path: string): boolean {
    const folder = this.#folders.get(dirname(path))
    if (!folder) return false
    return folder.files.has(path) || folder.wishes.has(path) || (folder.listed !== undefined && isListable(path))
  }

  /** The paths in a folder that differ from what was seen, found without the help of events. */
  sweep(path: string): string[] {
    const folder = this.#folders.get(path)
    if (!folder) return []
    const changed = [...folder.files.keys()].filter((file) => this.#changedFile(file, true))
    const granted = [...folder.wishes].filter(([place, wishes]) => isFile(place) && [...wishes].some(isGranted))
    const added = folder.listed ? scriptsOrNone(path).filter((file) => this.#newlyListed(file)) : []
    return [...changed, ...granted.map(([place]) => place), ...added]
  }

  /** What has really changed at these paths. */
  examine(paths: Iterable<string>): Finding[] {
    const findings: (Finding | undefined)[] = []
    const wishes = new Set<Wish>()
    for (const path of paths) {
      findings.push(this.#changedFile(path, false), this.#newlyListed(path))
      for (const wish of this.#folders.get(dirname(path))?.wishes.get(path) ?? []) wishes.add(wish)
    }
    for (const wish of wishes) {
      const path = wish.find()
      if (path) findings.push(newFile(path, () => this.dropWish(wish.key)))
    }
    return findings.filter((finding) => finding !== undefined)
  }

  #changedFile(path: string, trustTimes: boolean): Finding | undefined {
    const files = this.#folders.get(dirname(path))?.files
    const before = files?.get(path)
    if (!files || !before || (trustTimes && isUntouched(path, before))) return undefined
    const snapshot = takeSnapshot(path)
    if (haveSameContent(before, snapshot)) {
      before.stamp = snapshot.stamp
      return undefined
    }
    return { path, snapshot, grace: graceFor(before, snapshot), accept: () => files.set(path, snapshot) }
  }

  #newlyListed(path: string): Finding | undefined {
    const listed = this.#folders.get(dirname(path))?.listed
    if (!listed || !isListable(path)) return undefined
    const real = realPathOf(path)
    return isFile(path) && !listed.has(real) ? newFile(real, () => listed.add(real)) : undefined
  }

  #folder(path: string): Folder {
    let folder = this.#folders.get(path)
    if (!folder) {
      this.#folders.set(path, (folder = { files: new Map(), wishes: new Map() }))
      this.#onFolder(path)
    }
    return folder
  }
}

function newFile(path: string, accept: () => void): Finding {
  const snapshot = takeSnapshot(path)
  return { path, snapshot, grace: graceFor(undefined, snapshot), accept }
}

function isGranted(wish: Wish): boolean {
  return wish.find() !== undefined
}

function scriptsOrNone(folder: string): string[] {
  try {
    return scriptsIn(folder)
  } catch {
    return [] // The files that it held are reported as gone.
  }
}
