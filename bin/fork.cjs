// Preloaded into the processes that a program forks, so that their entry file may be TypeScript too.
const Module = process.getBuiltinModule('node:module')
const { runMain } = Module

Module.runMain = (main = process.argv[1]) => {
  if (!/\.([cm]?ts|[jt]sx)$/.test(main)) return runMain(main)
  process.argv.splice(2, 0, 'run', '--', main)
  void import('../dist/cli.js')
}
