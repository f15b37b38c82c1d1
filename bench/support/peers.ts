import { execSync, spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const PEERS = { tsx: '4.23.16', bun: '1.5.0', deno: '2.9.6', vite: '8.4.4' }
const PACKAGES = JSON.stringify({ private: true, dependencies: { ...PEERS, marked: '18.4.2' } })

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url))
const FOLDER = join(CHECKOUT, 'node_modules/.cache/molt-bench')

/** A path among the peers' packages, which are installed on first use. */
export function peerPath(path: string): string {
  const receipt = join(FOLDER, 'installed.json')
  if (!existsSync(receipt) || readFileSync(receipt, 'utf8') !== PACKAGES) {
    console.error(`Installing the peers in ${FOLDER}`)
    mkdirSync(FOLDER, { recursive: true })
    writeFileSync(join(FOLDER, 'package.json'), PACKAGES)
    execSync('npm install --prefix . --ignore-scripts --no-audit --no-fund', { cwd: FOLDER, stdio: ['ignore', 2, 2] })
    writeFileSync(receipt, PACKAGES)
  }
  return join(FOLDER, 'node_modules', path)
}

/** The executable itself, from whichever of a scope's platform packages runs here. A launcher would add Node's start. */
export function peerBinary(scope: string, path: string): string {
  const candidates = readdirSync(peerPath(scope)).map((name) => peerPath(join(scope, name, path)))
  const binary = candidates.find((candidate) => spawnSync(candidate, ['--version']).status === 0)
  if (!binary) throw new Error(`No package of ${scope} runs on this machine.`)
  return binary
}

export function describePeers(): string {
  const versions = Object.entries(PEERS).map(([name, version]) => `${name} ${version}`)
  return `Peers: ${versions.join(', ')}.`
}
