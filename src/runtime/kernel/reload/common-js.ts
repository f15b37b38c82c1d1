import type { Unit } from '../code/unit.ts'
import { isObject } from '../errors.ts'
import type { Reload } from './reload.ts'

/** `replacer` has put a new object in `module.exports`. The `exports.x = …` below it go there, with the values that they have. */
export function carryExports(reload: Reload, replacer: Unit, old: unknown): void {
  const { module } = replacer
  const { exports } = module
  if (exports === old || !isObject(exports) || !isObject(old) || !Object.isExtensible(exports)) return
  const holders = module.scope.evaluate('exports') === exports ? ['module.exports', 'exports'] : ['module.exports']
  for (const { id, shape } of module.units) {
    const key = shape.target?.at(-1)
    const isCarried = id > replacer.id && holders.includes(shape.target?.slice(0, -1).join('.') ?? '')
    if (isCarried && Object.hasOwn(old, key!)) reload.journal.set(exports, key!, old[key!])
  }
}
