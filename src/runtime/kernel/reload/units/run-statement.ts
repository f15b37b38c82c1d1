// Runs a statement in a running module, and tells later units of what it may have changed.

import type { Change } from '../../../reports.ts'
import type { Unit } from '../../code/unit.ts'
import { reportOrphans } from '../compare/removed.ts'
import { notifyValue } from '../dependents/notify.ts'
import { reportIfNotRestarted } from '../dependents/remembered.ts'
import { noteRoutedTwice } from '../dependents/web-apps.ts'
import { notifyWrites } from '../dependents/writes.ts'
import type { Reload, Steps } from '../reload.ts'
import { assignedValues, notifyAssigned } from './assignments.ts'
import { carryExports } from './common-js.ts'
import { type Runner, compute } from './compute.ts'

/** A property that an earlier run made non-configurable stays so, although a fresh start would have no trouble. */
function isPermanent(error: unknown): error is TypeError {
  return error instanceof TypeError && error.message.startsWith('Cannot redefine property')
}

export function* runStatement(reload: Reload, unit: Unit, action: Change['action'], runner: Runner): Steps {
  const { module, shape, version } = unit
  if (version.isTyped) return void ([reload.result] = yield* compute(reload, unit, runner))
  const isRepeat = !reload.isFirstRun && !reload.agenda.tasks.get(unit)?.isNew
  const [assigned, exported] = [assignedValues(unit), module.commonJs?.exports]
  try {
    yield* compute(reload, unit, runner)
  } catch (error) {
    if (!isPermanent(error) || !(isRepeat || reload.hasRemovedStatement)) throw error
    const reason = `it cannot run again, since a property that it defines is not configurable: ${error.message}`
    return reload.markUnitStale(unit, reason, { command: () => undefined })
  }
  reload.note(module, shape.label, action)
  notifyWrites(reload, unit)
  notifyAssigned(reload, unit, assigned)
  reportIfNotRestarted(reload, unit)
  if (isRepeat) noteRoutedTwice(reload, unit)
  // A wrapper, such as that of a UMD file, has built the whole file anew.
  if (module.state.format === 'commonjs' && module.exports !== exported) {
    notifyValue(reload, module, 'module.exports', exported, module.exports, { writer: unit })
    reload.leaveBehind('module.exports', [exported])
    reportOrphans(reload, exported, module.exports)
    carryExports(reload, unit, exported)
  }
}
