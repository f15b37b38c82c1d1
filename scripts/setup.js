// Makes a checkout runnable: installs the dependencies when the lock file is newer than they are, then builds.
import { statSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { installDependencies } from './dependencies.js'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))

const modifiedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0

if (modifiedAt('node_modules/.package-lock.json') < modifiedAt('package-lock.json')) installDependencies()
await import('./build.js')
