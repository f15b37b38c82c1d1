// Bundles the scripts that run inside the sandbox. An isolate cannot import, so they hold their packages.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { build } from 'esbuild'

const guest = 'src/runtime/realms/isolate/guest'

export async function buildSandbox(outdir) {
  const bundle = (name, entry, options) =>
    build({
      entryPoints: [entry],
      outfile: `${outdir}/${name}.js`,
      globalName: name,
      bundle: true,
      format: 'iife',
      // Importing one of Node's modules is then an error here, not at run time.
      platform: 'browser',
      target: 'node20.19',
      logLevel: 'warning',
      ...options,
    })
  const [, web] = await Promise.all([
    bundle('guest', `${guest}/main.ts`),
    bundle('web', `${guest}/web.ts`, { minifyWhitespace: true, metafile: true }),
  ])
  writeFileSync(`${outdir}/LICENSES.txt`, licensesOf(Object.keys(web.metafile.inputs)))
}

function licensesOf(inputs) {
  const packages = new Set(inputs.map((path) => path.match(/.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0]).filter(Boolean))
  const notices = [...packages].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name))
    return `${folder.split('node_modules/').at(-1)}\n\n${readFileSync(`${folder}/${file}`, 'utf8')}`
  })
  return `web.js holds these packages.\n\n${notices.join('\n\n')}`
}
