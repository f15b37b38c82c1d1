// Runs a program in Vite's module runner, with hot updates and without a port: node vite-runner.js VITE ENTRY
const [vitePath, entry] = process.argv.slice(2)
const { createServer, createServerModuleRunner } = await import(vitePath)

const server = await createServer({
  configFile: false,
  appType: 'custom',
  logLevel: 'warn',
  server: { middlewareMode: true, ws: false },
})
await createServerModuleRunner(server.environments.ssr, { hmr: { logger: false } }).import(entry)
