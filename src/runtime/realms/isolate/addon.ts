// Finds the build of isolated-vm that suits the running Node.
import { createRequire } from 'node:module'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Addon } from './host/isolated-vm.ts'

interface Release {
  version: string
  /** The optional dependency that ships its binaries. Without one, it has to be compiled. */
  alias?: string
}

const require = createRequire(import.meta.url)

/**
 * Release 6 has no binary for Node 26, where npm would compile it. So its alias also accepts release 7, which npm
 * prefers wherever that one's `engines` match.
 */
export function currentRelease(): Release {
  const major = parseInt(process.versions.node)
  if (major >= 24) return { version: '7.0.2', alias: 'isolated-vm-7' }
  if (major >= 22) return { version: '6.2.0', alias: 'isolated-vm-6' }
  return { version: '5.0.4' }
}

/** Outside `node_modules`, so that one build serves every copy of molt that the user has. */
export function addonFolder(): string {
  const caches = process.env.XDG_CACHE_HOME || (process.platform === 'win32' && process.env.LOCALAPPDATA)
  const { version } = currentRelease()
  const name = `isolated-vm-${version}-abi${process.versions.modules}-${process.platform}-${process.arch}`
  return join(caches || join(homedir(), '.cache'), 'molt', name)
}

/** Throws an error that gives the command to run, if there is no build that loads. */
export function loadAddon(): Addon {
  const { alias } = currentRelease()
  let problem = 'is not installed'
  for (const place of [...(alias ? [alias] : []), join(addonFolder(), 'node_modules', 'isolated-vm')]) {
    try {
      return require(place) as Addon
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException
      if (code !== 'MODULE_NOT_FOUND') problem = `does not load (${message.trim().split('\n')[0]})`
    }
  }
  const installer = fileURLToPath(new URL('install-sandbox.js', import.meta.url))
  throw new Error(
    `The sandbox needs the isolated-vm addon, which ${problem} for Node ${process.versions.node}. Nothing was run.\n` +
      `Install it once${alias ? '' : ' (it compiles for a few minutes, with python3, make and a C++ compiler)'}:\n\n` +
      `  ${quoted(process.execPath)} ${quoted(installer)}\n`,
  )
}

function quoted(path: string): string {
  if (/^[\w@+./:-]+$/.test(path)) return path
  return process.platform === 'win32' ? `"${path}"` : `'${path.replaceAll("'", `'\\''`)}'`
}
