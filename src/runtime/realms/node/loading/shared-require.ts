import { COMPILED_EXTENSIONS } from '../../../kernel/paths.ts'
import type { Kernel } from '../../../ports.ts'
import { patch } from '../patch.ts'
import { isLivePath, Module, type NodeModule } from './node-module.ts'

/** Makes Node's own `require` of a live file, in a package or from `createRequire`, return the kernel's instance. */
export function shareWithRequire(kernel: Kernel): void {
  // Node tries these keys on a path without an extension, and plugin loaders read them to learn what they may load.
  for (const extension of COMPILED_EXTENSIONS) Module._extensions[extension] ??= Module._extensions['.js']!

  patch(
    Module.prototype,
    'load',
    (load) =>
      function (this: NodeModule, filename: string): void {
        if (!isLivePath(filename)) return load.call(this, filename)
        this.filename = filename
        this.exports = kernel.requireFile(filename)
        this.loaded = true
      },
  )
}
