import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    // Most tests start processes; the limits only bound a hang.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
})
