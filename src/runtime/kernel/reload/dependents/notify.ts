// Finds the units that were built from something that changed, in any file and through any calls.
import { isWithin, overlaps, rootOf } from '../../../plan/reads.ts'
import { NAMESPACE } from '../../../shapes.ts'
import type { Identity } from '../../code/identity.ts'
import type { Unit } from '../../code/unit.ts'
import { UNSET } from '../../modules/bindings.ts'
import type { Module } from '../../modules/module.ts'
import { rerunAction, type Cause, type Concern } from '../agenda.ts'
import type { Reload } from '../reload.ts'
import { lists, mentions, valueCause } from './causes.ts'
import { keepsCalling } from './repeating.ts'

function concern(reload: Reload, unit: Unit, about: Concern): void {
  const { module, version } = unit
  // What was typed never runs again by itself, and a unit that has been removed is left in its old version.
  if (version.isTyped || version !== module.state.version || reload.agenda.done.has(unit)) return
  if (about.via && keepsCalling(unit, about.via)) return
  const { writer, definer, listed, isMinor } = about.cause
  if (writer && (module === writer.module ? unit.id < writer.id : module.order < writer.module.order)) return
  if (definer?.module === module && unit.id < definer.id && unit.shape.kind === 'statement' && !unit.shape.alias) return
  const hasListed = listed && isMinor && lists(unit, about)
  if (listed === 'members' && !hasListed) return
  module.enrol()
  reload.agenda.taskFor(unit).concerns.push(hasListed ? { ...about, cause: { ...about.cause, isMinor: false } } : about)
}

/** A function that ran inside the statement that holds it makes that statement run again. Elsewhere it is a concern. */
export function noteEditedCode(reload: Reload, identity: Identity, before: string, after: string): void {
  reload.afterBodies.push(() => {
    const cause = { key: identity, label: identity.shape.label, before, after, isCode: true, trail: [] }
    for (const unit of identity.ranIn) {
      const isOwn = unit === identity.unit && (unit.shape.awaits || !unit.run.ran.get(identity))
      const { kind } = unit.shape
      if (!isOwn || kind === 'class' || unit.version.isTyped) concern(reload, unit, { cause, via: identity })
      else if (kind !== 'statement' || !reload.restoring || unit.activeEffects.length > 0) {
        reload.agenda.taskFor(unit).action ??= rerunAction(unit)
      }
    }
  })
}

/** For a function that calls no longer reach, or as a minor matter, a constructor whose instances have changed. */
export function notifyCallers(reload: Reload, identity: Identity, isMinor = false): void {
  const cause = {
    key: identity,
    label: identity.shape.label,
    before: 'reached',
    after: 'displaced',
    isCode: true,
    isMinor,
    trail: [],
  }
  for (const unit of identity.ranIn) concern(reload, unit, { cause })
}

function notifyReaders(reload: Reload, module: Module, path: string, given: Cause): void {
  const { version, format } = module.state
  if (module.isPrompt || format === 'json' || !module.isLive) return
  for (const reader of version.readersOf(rootOf(path))) {
    // Assigning an object or setting it up does not depend on what is inside it.
    const { assigns, setsUp } = reader.unit
    const isSubject = !reader.site && !isWithin(reader.path, path) && [...assigns, ...setsUp].includes(reader.path)
    const namesIt = isWithin(reader.path, path)
    if (!overlaps(reader.path, path) || isSubject || (given.isOnlyByName && !namesIt)) continue
    const cause = given.listed === 'keys' && namesIt && !given.isKeyOnly ? { ...given, isMinor: false } : given
    if (!reader.site) concern(reload, version.unitOf(reader.unit.id), { cause, path })
    else {
      const identity = version.identities.get(reader.site.id)
      for (const unit of identity?.ranIn ?? []) {
        // A callback that is written in the statement, and has run in it, is part of the statement.
        const isOwn = unit === identity!.unit && unit.run.ran.get(identity!) === false
        concern(reload, unit, isOwn ? { cause, path } : { cause, via: identity })
      }
    }
  }
}

/** `path` starts with an exported name. */
export function notifyImporters(
  reload: Reload,
  module: Module,
  path: string,
  cause: Cause,
  seen = new Set<string>(),
): void {
  if (seen.has(`${module.path} ${path}`)) return
  seen.add(`${module.path} ${path}`)
  const name = rootOf(path)
  const seenAs = (link: { from: unknown; name: string }, local: string): string | undefined => {
    if (link.from !== module) return undefined
    return link.name === NAMESPACE
      ? `${local}.${path}`
      : link.name === name
        ? local + path.slice(name.length)
        : undefined
  }
  for (const importer of module.importers) {
    const { imports, reexports, stars } = importer.state
    for (const [local, link] of imports) {
      const read = seenAs(link, local)
      if (read) notifyReaders(reload, importer, read, cause)
    }
    for (const [as, link] of reexports) {
      const exported = seenAs(link, as)
      if (exported) notifyImporters(reload, importer, exported, cause, seen)
    }
    if (stars.includes(module) && name !== 'default') notifyImporters(reload, importer, path, cause, seen)
  }
  if (module.state.format === 'module') notifyLoaders(reload, module, `.${path}`, cause)
}

/** Which of a module's exports a `require` or `import()` went on to use is unknown. A recomputation tells, or a statement's text. */
function notifyLoaders(reload: Reload, module: Module, rest: string, cause: Cause): void {
  if (module.loadedBy.size === 0) return
  const wholes = module.state.format === 'module' ? [module.exports, module.namespace(false)] : [module.exports]
  const trail = [...cause.trail, ...wholes.map((whole): [unknown, string] => [whole, rest])]
  const listed = cause.before === undefined ? 'keys' : undefined
  for (const unit of module.loadedBy) {
    if (unit.version !== unit.module.state.version) continue
    const isUsed =
      unit.shape.kind === 'statement' && !cause.isKeyOnly && !cause.writer && mentions(unit, rootOf(rest.slice(1)))
    concern(reload, unit, { cause: rest ? { ...cause, trail, listed, isMinor: !isUsed } : cause })
  }
}

/** `rest` is the path below a CommonJS or JSON file's `exports`. */
export function notifyExports(reload: Reload, module: Module, rest: string, cause: Cause): void {
  const held: Cause = rest ? { ...cause, trail: [...cause.trail, [module.exports, rest]] } : cause
  module.refreshNamespaces()
  notifyReaders(reload, module, `exports${rest}`, held)
  notifyReaders(reload, module, `module.exports${rest}`, held)
  const named = rest ? [rest.slice(1)] : module.exportNames(true)
  for (const path of new Set([`default${rest}`, ...named])) notifyImporters(reload, module, path, held)
  notifyLoaders(reload, module, rest, cause)
}

/** `path` starts with a variable of the module. */
export function notify(reload: Reload, module: Module, path: string, cause: Cause): void {
  const root = rootOf(path)
  const whole = module.state.format === 'commonjs' && ['module.exports', 'exports'].find((it) => isWithin(path, it))
  if (whole) return notifyExports(reload, module, path.slice(whole.length), cause)
  notifyReaders(reload, module, path, cause)
  for (const [as, local] of module.state.exports)
    if (local === root) notifyImporters(reload, module, as + path.slice(root.length), cause)
  const slash = root.lastIndexOf('/')
  if (slash >= 0 && !root.includes(':', slash))
    notify(reload, module, `${root.slice(0, slash)}.${path.slice(slash + 1)}`, cause)
}

export function notifyValue(
  reload: Reload,
  module: Module,
  path: string,
  before: unknown,
  after: unknown,
  more: Partial<Cause> = {},
): void {
  // Whatever names a new variable is new or edited itself, or has failed.
  const isNewVariable = before === UNSET && !path.includes('.')
  if (Object.is(before, after) || isNewVariable || reload.isFirstRun) return
  notify(reload, module, path, { ...valueCause(module, path, before, after), ...more })
  const removed = after === undefined ? reload.runtime.chunks.siteOf(before) : undefined
  if (removed) notifyCallers(reload, removed.identity)
}
