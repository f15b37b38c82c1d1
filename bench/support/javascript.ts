import { join } from 'node:path'
import { build, type Plugin } from 'esbuild'

/** Compiles `main.ts` and all that it imports to one JavaScript file each, beside their sources, for plain Node. */
export async function stripTypes(folder: string): Promise<void> {
  const options = { absWorkingDir: folder, bundle: true, format: 'esm', platform: 'node', logLevel: 'error' } as const
  const { metafile } = await build({ ...options, entryPoints: ['main.ts'], write: false, metafile: true })
  const importsOf = new Map(Object.entries(metafile.inputs).map(([file, { imports }]) => [join(folder, file), imports]))
  const keepImports: Plugin = {
    name: 'keep-imports',
    setup({ onResolve }) {
      onResolve({ filter: /^\./ }, ({ path, importer }) => {
        const target = importsOf.get(importer)?.find(({ original }) => original === path)?.path
        return target ? { path: join(folder, target.replace(/\.ts$/, '.js')), external: true } : undefined
      })
    },
  }
  const entryPoints = [...importsOf.keys()].filter((file) => file.endsWith('.ts'))
  await build({ ...options, entryPoints, outdir: '.', outbase: '.', plugins: [keepImports] })
}
