import { valueOf } from '../errors.ts'
import type { Runtime } from '../runtime.ts'
import type { Version } from './version.ts'

/** Makes `toString` give the source of the code that a live function runs now, without guards or types. */
export function patchFunctionText({ chunks, workspace }: Runtime): void {
  const native = Function.prototype.toString
  const texts = new WeakMap<Version, Map<number, string>>()

  function originOf(value: object): { version: Version; id: number } | undefined {
    const site = chunks.siteOf(value)
    if (!site) return chunks.records.get(value)?.applied
    const { chunk, index } = site
    return chunk.tablesOf(index)[0]?.body(index) ?? { version: chunk.version, id: chunk.compiled.sites[index]!.id }
  }

  const { toString } = {
    toString(this: object): string {
      if (this === toString) return native.call(native)
      const text = native.call(this)
      const origin = text.includes('$m$') && originOf(this)
      if (!origin) return text
      const { version, id } = origin
      const known = texts.get(version) ?? new Map<number, string>()
      if (!known.has(id)) texts.set(version, known.set(id, valueOf(workspace.plainText(version.source, id))))
      return known.get(id)!
    },
  }
  Object.defineProperty(Function.prototype, 'toString', { value: toString })
}
