import { execSync } from 'node:child_process'

/** Installs what the lock file lists in the current folder, even under `npm install -g`, whose settings are inherited. */
export function installDependencies() {
  execSync('npm ci --ignore-scripts --include=dev --no-audit --no-fund --global=false --location=project --prefix .', {
    stdio: ['ignore', 2, 2],
  })
}
