// The little that the kernel needs of `node:path`, which it cannot import.

function segments(path: string): string[] {
  return path.replaceAll('\\', '/').split('/')
}

export function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\'), 1))
}

export function isAbsolute(path: string): boolean {
  return path.startsWith('/') || path[1] === ':'
}

export function relativePath(from: string, path: string): string {
  const [base, target] = [segments(from).filter(Boolean), segments(path).filter(Boolean)]
  const differs = base.findIndex((segment, index) => segment !== target[index])
  const shared = differs < 0 ? base.length : differs
  if (!isAbsolute(path) || (shared === 0 && base.length > 0)) return path
  return [...base.slice(shared).map(() => '..'), ...target.slice(shared)].join('/')
}

/** `a/b.test.ts` → `b.test` */
export function stemOf(path: string): string {
  const name = segments(path).at(-1)!
  return name.slice(0, name.lastIndexOf('.'))
}

/** Extensions that Node cannot be relied on to load. It refuses TypeScript under `node_modules`, where tsx runs it. */
export const COMPILED_EXTENSIONS = ['.ts', '.tsx', '.mts', '.cts', '.jsx']

export function needsCompiling(path: string): boolean {
  return COMPILED_EXTENSIONS.some((extension) => path.endsWith(extension))
}

/** V8 ignores a `sourceURL` that holds white space or a quote. */
export function asSourceUrl(path: string): string {
  return path.replace(/[\s"]/g, encodeURIComponent).replaceAll("'", '%27')
}
