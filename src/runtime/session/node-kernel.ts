import { createKernel } from '../kernel/index.ts'
import type { Cache, Kernel, KernelOptions } from '../ports.ts'
import { createNodeRealm } from '../realms/node/index.ts'
import type { Workspace } from '../workspace/index.ts'
import { letForksRunTypeScript } from './forks.ts'

/** A kernel that runs user code in this thread's own realm. */
export function createNodeKernel(workspace: Workspace, cache: Cache, options: KernelOptions): Kernel {
  const realm = createNodeRealm({ cwd: options.cwd, live: options.live, cache })
  const kernel = createKernel(workspace, realm, {
    ...options,
    onReload(report) {
      realm.afterReload(report)
      options.onReload(report)
    },
  })
  realm.connect(kernel)
  letForksRunTypeScript()
  return kernel
}
