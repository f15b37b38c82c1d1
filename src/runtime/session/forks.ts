import { createRequire } from 'node:module'

/** `fork` and `cluster` hand `process.execArgv` on. With this in it, a TypeScript entry goes through `molt run`. */
export function letForksRunTypeScript(): void {
  const preload = `--require=${createRequire(import.meta.url).resolve('#fork')}`
  if (!process.execArgv.includes(preload)) process.execArgv.push(preload)
}
