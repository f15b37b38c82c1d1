// A program, built as dist/install-sandbox.js: installs isolated-vm for the running Node, unless it already loads.
import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { addonFolder, currentRelease, loadAddon } from './addon.ts'

const { version, alias } = currentRelease()

function isInstalled(): boolean {
  try {
    loadAddon()
    return true
  } catch {
    return false
  }
}

function npm(command: string, cwd: string): void {
  const env = {
    ...process.env,
    // npm builds for whichever Node it runs on.
    PATH: `${dirname(process.execPath)}${delimiter}${process.env.PATH}`,
    // Debugging symbols double the time that the compiler takes.
    CXXFLAGS: `${process.env.CXXFLAGS ?? ''} -g0`,
  }
  const { status, stdout, stderr } = spawnSync(`npm ${command} --prefix .`, {
    cwd,
    env,
    shell: true,
    encoding: 'utf8',
    maxBuffer: Infinity,
  })
  if (status !== 0) throw new Error(`npm ${command} failed:\n${`${stdout}${stderr}`.split('\n').slice(-30).join('\n')}`)
}

function install(folder: string): void {
  console.log(`Installing isolated-vm ${version} in ${folder}${alias ? '' : '. It compiles for a few minutes.'}`)
  mkdirSync(dirname(folder), { recursive: true, mode: 0o700 })
  // Built aside and then moved, so that an install that is stopped, or two at once, never leave half a build.
  const draft = mkdtempSync(`${folder}.draft-`)
  // Ctrl-C ends npm, and leaves this process to clean up.
  process.on('SIGINT', () => {})
  try {
    writeFileSync(join(draft, 'package.json'), JSON.stringify({ dependencies: { 'isolated-vm': version } }))
    npm('install --ignore-scripts --no-audit --no-fund', draft)
    // The oldest release's own `install` would download a binary from outside the registry.
    npm(`run ${alias ? 'install' : 'rebuild'}`, join(draft, 'node_modules', 'isolated-vm'))
    if (isInstalled()) return
    rmSync(folder, { recursive: true, force: true })
    renameSync(draft, folder)
    console.log('Installed. --sandbox is ready.')
  } finally {
    rmSync(draft, { recursive: true, force: true })
  }
}

try {
  if (!isInstalled()) install(addonFolder())
} catch (error) {
  console.error(
    `${(error as Error).message}\n\nisolated-vm could not be installed, so --sandbox is not available. Compiling it ` +
      'needs python3, make and a C++ compiler; Node 22, 24 and 26 have prebuilt versions. XDG_CACHE_HOME chooses the folder.',
  )
  process.exitCode = 1
}
