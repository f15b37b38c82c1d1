// A read or a change is a path: a module variable, then properties, joined by dots.
import type { Region } from '../shapes.ts'

export function rootOf(path: string): string {
  const dot = path.indexOf('.')
  return dot < 0 ? path : path.slice(0, dot)
}

/** Whether `path` is `ancestor` or lies below it. */
export function isWithin(path: string, ancestor: string): boolean {
  return path.startsWith(ancestor) && (path.length === ancestor.length || path[ancestor.length] === '.')
}

/** Whether what was read at one path may differ after a change at the other. */
export function overlaps(read: string, changed: string): boolean {
  return isWithin(read, changed) || isWithin(changed, read)
}

/** What a stretch of code reads, with the functions inside it. */
export function allReads({ reads, sites }: Region): string[] {
  return [...reads, ...sites.flatMap(allReads)]
}
