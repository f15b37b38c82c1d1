// Bundles the prompt's components with Ink and React. As packages they are hundreds of files, and loading those holds
// up the first keys for most of a second. The bundle also fixes React's production mode, whatever NODE_ENV says.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'

const ENTRY = 'src/repl/terminal/view/index.tsx'
const NAME = 'terminal-view'

/** Keeps the view out of the main bundle. */
export const externalView = {
  name: NAME,
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\.\/view\/index\.tsx$/ }, () => ({ path: `./${NAME}.js`, external: true })),
}

/** Leaves out Ink's own writer, and the developer tools that it would look for when the user has DEV set. */
const leanInk = {
  name: 'lean-ink',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\.\/(devtools|render)\.js$/ }, ({ path }) => ({ path, external: true, sideEffects: false }))
    onLoad({ filter: /[\\/]ink[\\/]build[\\/]utils\.js$/ }, () => ({ contents: 'export const isDev = () => false' }))
  },
}

export async function buildView() {
  const { metafile } = await build({
    entryPoints: { [NAME]: ENTRY },
    outdir: 'dist',
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    alias: { 'string-width': './src/repl/terminal/width.ts' },
    // With `fetch`, Yoga would load Node's whole HTTP client to decode its own data: URL.
    define: { 'process.env.NODE_ENV': '"production"', fetch: 'undefined' },
    plugins: [leanInk],
    banner: { js: `// The licences of the packages in this file are in ${NAME}.licences.txt.` },
    metafile: true,
    logLevel: 'warning',
  })
  writeFileSync(`dist/${NAME}.licences.txt`, licences(Object.keys(metafile.outputs[`dist/${NAME}.js`].inputs)))
}

function licences(files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []))
  const notices = [...folders].map((folder) => {
    const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each))
    const text = file ? readFileSync(join(folder, file), 'utf8') : `${license} licence, © ${author?.name ?? author}\n`
    return `${name} ${version}\n\n${text}`
  })
  return notices.join(`\n${'-'.repeat(80)}\n`)
}
