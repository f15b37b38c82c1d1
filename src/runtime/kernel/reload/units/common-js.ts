import type { UnitShape } from '../../../shapes.ts'
import type { Unit } from '../../code/unit.ts'
import { isObject } from '../../errors.ts'
import type { Module } from '../../modules/module.ts'
import type { Reload } from '../reload.ts'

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

/** For a deleted statement such as `exports = module.exports = new Parser()`, which no unit of the new text replaces. */
export function reportExportsLeft(reload: Reload, module: Module, removed: UnitShape): void {
  const setsExports = ({ key, reads }: UnitShape): boolean =>
    key === 'module.exports' || reads.includes('module.exports')
  const isLeft = (): boolean =>
    module.state.format === 'commonjs' &&
    module.exports !== module.self &&
    !module.state.version.outline.units.some(setsExports)
  if (!setsExports(removed) || !isLeft()) return
  const reason = 'the statement that assigned it is gone, but the value is still there'
  reload.markStale(module.assignmentKey('module.exports'), {
    module,
    describe: () => ({ name: 'module.exports', reason }),
    isAlive: isLeft,
  })
}
