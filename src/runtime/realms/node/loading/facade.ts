// The module that Node's loader gets in place of a live file. It passes on the exports of the kernel's instance.

export const FACADE_KEY = 'molt.facades'

/** What a facade finds at `globalThis[Symbol.for(FACADE_KEY)]`. */
export interface FacadeHost {
  /** Calls `copy` with the file's exports, now and after each reload. */
  follow(path: string, copy: (read: (name: string) => unknown) => void): void
  import(path: string): Promise<object>
}

/**
 * The names serve a static `import`. A dynamic one resolves its promise with the facade, finds `then` on it, and so
 * ends up with the kernel's own namespace, whose bindings are live.
 */
export function facadeSource(path: string, exported: string[]): string {
  const file = JSON.stringify(path)
  const names = exported.filter((name) => name !== 'then').map((name) => JSON.stringify(name))
  const copies = names.map((name, index) => `$${index} = read(${name})`).join('; ')
  return [
    `const host = globalThis[Symbol.for('${FACADE_KEY}')]`,
    ...names.map((name, index) => `let $${index}; export { $${index} as ${name} }`),
    names.length > 0 ? `host.follow(${file}, (read) => { ${copies} })` : '',
    `export function then(resolve, reject) { host.import(${file}).then(resolve, reject) }`,
  ].join('\n')
}
