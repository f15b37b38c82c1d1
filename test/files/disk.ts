import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, relative } from 'node:path'
import { onTestFinished } from 'vitest'
import { Fault } from '../../src/runtime/fault.ts'
import { createFiles } from '../../src/runtime/files/index.ts'
import type { FilesOptions, ImportMode } from '../../src/runtime/ports.ts'

/** A file's content, the JSON of one, or `{ link }` for a symbolic link. */
export type Tree = Record<string, string | Uint8Array | Record<string, unknown>>

/** A temporary folder that lasts for one test. */
export function makeFolder(tree: Tree = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'molt-files-')))
  onTestFinished(() => rmSync(root, { recursive: true, force: true }))
  const at = (name: string) => join(root, name)
  function write(files: Tree) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(at(name)), { recursive: true })
      if (typeof content === 'string' || content instanceof Uint8Array) writeFileSync(at(name), content)
      else if (typeof content.link === 'string') symlinkSync(content.link, at(name))
      else writeFileSync(at(name), JSON.stringify(content))
    }
  }
  write(tree)
  return { root, at, write }
}

/** A temporary folder seen through `createFiles`. Paths go in and come out relative to it. */
export function openDisk(tree: Tree = {}, options: Partial<FilesOptions> = {}) {
  const folder = makeFolder(tree)
  const { root, at } = folder
  const notices: string[] = []
  const bursts: Record<string, string>[] = []
  let wake = () => {}
  const files = createFiles({
    cwd: root,
    watch: true,
    poll: false,
    onNotice: (message) => notices.push(message),
    onChange(paths) {
      bursts.push(Object.fromEntries(paths.map((path) => [relative(root, path), textOrCode(path)])))
      wake()
    },
    ...options,
  })
  onTestFinished(() => files.close())

  function textOrCode(path: string) {
    try {
      return files.read(path, true)
    } catch (error) {
      return `! ${(error as Fault).diagnostic.code}`
    }
  }

  return {
    ...folder,
    files,
    notices,
    async watch(...names: string[]) {
      for (const name of names) textOrCode(at(name))
      await files.watching()
    },
    /** The next burst: what the runtime would read in each of its files. */
    async next() {
      while (bursts.length === 0) await new Promise<void>((resolve) => (wake = resolve))
      return bursts.shift()!
    },
    resolve(specifier: string, importer = 'main.ts', mode: ImportMode = 'import') {
      const found = files.resolve(specifier, at(importer), mode)
      return `${found.kind} ${found.kind === 'builtin' ? found.id : relative(root, found.path)}`
    },
  }
}

export function faultOf(attempt: () => unknown) {
  try {
    attempt()
  } catch (error) {
    if (error instanceof Fault) return error.diagnostic
    throw error
  }
  throw new Error('Expected a fault')
}
