// A program, built as dist/install-sandbox.js: installs isolated-vm for the running Node, unless it already loads.
import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { addonFolder, loadAddon, releaseFor } from './addon.ts'

function isInstalled(): boolean {
  try {
    loadAddon()
    return true
  } catch {
    return false
  }
}

function npmInstall(folder: string, version: string): boolean {
  const manifest = { private: true, dependencies: { 'isolated-vm': version }, allowScripts: { 'isolated-vm': true } }
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest))
  const env = {
    ...process.env,
    // npm builds for whichever Node it runs on.
    PATH: `${dirname(process.execPath)}${delimiter}${process.env.PATH}`,
    // Debugging symbols double the time that the compiler takes.
    CXXFLAGS: `${process.env.CXXFLAGS ?? ''} -g0`,
  }
  // The oldest release would first try to download a binary from outside the registry.
  if (!releaseFor(process.versions.node).alias) Object.assign(env, { npm_config_build_from_source: 'true' })
  const command = 'npm install --prefix . --ignore-scripts=false --no-audit --no-fund'
  return spawnSync(command, { cwd: folder, env, shell: true, stdio: ['ignore', 'inherit', 'inherit'] }).status === 0
}

function install(): boolean {
  const { version, alias } = releaseFor(process.versions.node)
  const folder = addonFolder()
  console.log(`Installing isolated-vm ${version} in ${folder}${alias ? '' : '. It compiles for a few minutes.'}`)
  mkdirSync(dirname(folder), { recursive: true, mode: 0o700 })
  // Built aside and then moved, so that an install that is stopped, or two at once, never leave half a build.
  const draft = mkdtempSync(`${folder}.draft-`)
  try {
    if (!npmInstall(draft, version)) return false
    if (isInstalled()) return true
    rmSync(folder, { recursive: true, force: true })
    renameSync(draft, folder)
    return true
  } finally {
    rmSync(draft, { recursive: true, force: true })
  }
}

if (!isInstalled() && !install()) {
  console.error(
    'isolated-vm could not be installed, so --sandbox is not available. Compiling it needs python3, make and a C++ ' +
      'compiler. Node 22, 24 and 26 have prebuilt versions.',
  )
  process.exitCode = 1
}
