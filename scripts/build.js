// Bundles src/ into dist/. Packages stay external, and dynamic imports become chunks that load on first use.
import { rmSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import { buildView, externalView } from './build-view.js'
import { buildSandbox } from './build-sandbox.js'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))

const entryPoints = {
  cli: 'src/cli/main.ts',
  index: 'src/index.ts',
  child: 'src/runtime/session/child/main.ts',
  watchdog: 'src/runtime/session/child/watchdog.ts',
  kit: 'src/kit/index.ts',
  'install-sandbox': 'src/runtime/realms/isolate/install.ts',
}

rmSync('dist', { recursive: true, force: true })
await build({
  entryPoints,
  outdir: 'dist',
  bundle: true,
  splitting: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  // The program shares these globals, and may put a library's `Promise` in place of the real one.
  banner: { js: 'const { Promise } = globalThis;' },
  plugins: [externalView],
  logLevel: 'warning',
})
await buildView()
await buildSandbox('dist/sandbox')
