// Readies a checkout for `npm run build` when npm packs it or installs it from git.
import { existsSync, lstatSync, readdirSync, realpathSync, renameSync, unlinkSync } from 'node:fs'
import { join } from 'node:path'
import { installDependencies } from './dependencies.js'

/**
 * npm prepares a git dependency by running `npm install` in a temporary clone. Under `-g` that inner install is global
 * too: it moves aside the folder that the outer one is filling, and links the clone there. This puts the folder back.
 */
function undoGlobalLink() {
  const { _PACOTE_NO_PREPARE_: gitUrl, npm_config_global_prefix: prefix, npm_package_name: name } = process.env
  if (!gitUrl || !prefix) return
  const packages = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules')
  const link = join(packages, name)
  if (!existsSync(link) || !lstatSync(link).isSymbolicLink() || realpathSync(link) !== process.cwd()) return
  const movedAside = readdirSync(packages).find((entry) => entry.startsWith(`.${name}-`))
  unlinkSync(link)
  if (movedAside) renameSync(join(packages, movedAside), link)
}

undoGlobalLink()
if (!existsSync('node_modules/typescript')) installDependencies()
