// How molt and each peer run a program.
import { join } from 'node:path'
import { CHECKOUT, peerBinary, peerPath } from './peers.ts'

export type Command = [executable: string, ...args: string[]]

export interface Runner {
  name: string
  command(): Command
  /** It is given the same modules with their types stripped, since Node 20 runs no TypeScript. */
  needsJavaScript?: boolean
}

const node = (...args: string[]): Command => [process.execPath, ...args]
export const molt = (...args: string[]): Command => node(join(CHECKOUT, 'bin/molt.js'), ...args)
export const tsx = (...args: string[]): Command => node(peerPath('tsx/dist/cli.mjs'), ...args)
const bun = (...args: string[]): Command => [peerBinary('@oven', 'bin/bun'), ...args]
const deno = (...args: string[]): Command => [peerBinary('@deno', 'deno'), ...args]
const vite = (...args: string[]): Command =>
  node(join(CHECKOUT, 'bench/programs/vite-runner.js'), peerPath('vite/dist/node/index.js'), ...args)

export const RUN = {
  molt: { name: 'molt run', command: () => molt('run', 'main.ts') },
  tsx: { name: 'tsx', command: () => tsx('main.ts') },
  bun: { name: 'bun', command: () => bun('main.ts') },
  deno: { name: 'deno run', command: () => deno('run', 'main.ts') },
  node: { name: 'node', command: () => node('main.js'), needsJavaScript: true },
} satisfies Record<string, Runner>

export const WATCH = {
  molt: { name: 'molt run --watch', command: () => molt('run', '--watch', 'main.ts') },
  tsx: { name: 'tsx watch', command: () => tsx('watch', '--clear-screen=false', 'main.ts') },
  bun: { name: 'bun --hot', command: () => bun('--hot', '--no-clear-screen', 'main.ts') },
  deno: { name: 'deno run --hmr', command: () => deno('run', '--hmr', '--no-clear-screen', 'main.ts') },
  vite: { name: "Vite's module runner", command: () => vite('/main.ts') },
  node: {
    name: 'node --watch',
    command: () => node('--watch', '--watch-preserve-output', 'main.js'),
    needsJavaScript: true,
  },
} satisfies Record<string, Runner>

/** Every runner keeps its caches in `caches`, so an empty folder gives a cold start. None may call home. */
export function environment(caches: string): NodeJS.ProcessEnv {
  return {
    PATH: process.env.PATH,
    HOME: caches,
    TMPDIR: caches,
    MOLT_CACHE: join(caches, 'molt'),
    DENO_DIR: join(caches, 'deno'),
    BUN_RUNTIME_TRANSPILER_CACHE_PATH: join(caches, 'bun'),
    DENO_NO_UPDATE_CHECK: '1',
    DO_NOT_TRACK: '1',
  }
}
