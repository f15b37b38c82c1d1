import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    // Neither the user's cache, nor in a test's folder: a session whose prompt was killed writes it a moment later.
    env: { MOLT_CACHE: fileURLToPath(new URL('node_modules/.cache/molt-tests', import.meta.url)) },
    // Most tests start processes; the limits only bound a hang.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
})
