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
      platform: 'neutral',
      mainFields: ['module', 'main'],
      target: 'node20.19',
      // Programs see the names of classes such as URL.
      keepNames: name !== 'guest',
      metafile: true,
      logLevel: 'warning',
      ...options,
    })
  const results = await Promise.all([
    bundle('guest', `${guest}/main.ts`),
    bundle('encoding', `${guest}/web/encoding.ts`, { minifyWhitespace: true }),
    bundle('url', `${guest}/web/url.ts`, {
      minifyWhitespace: true,
      // The URL class never uses the tables of legacy encodings.
      alias: { '@exodus/bytes/encoding.js': '@exodus/bytes/encoding-lite.js' },
    }),
  ])
  writeFileSync(`${outdir}/empty.cjs`, '')
  writeFileSync(`${outdir}/LICENSES.txt`, licensesOf(results.flatMap(({ metafile }) => Object.keys(metafile.inputs))))
}

function licensesOf(inputs) {
  const packages = new Set(inputs.map((path) => path.match(/.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0]).filter(Boolean))
  const notices = [...packages].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name))
    return `${folder.split('node_modules/').at(-1)}\n\n${readFileSync(`${folder}/${file}`, 'utf8')}`
  })
  return `The scripts in this folder hold these packages.\n\n${notices.join('\n\n')}`
}
