// The check at the head of every function, through which a newer body takes over.
import type { SiteEntry } from '../../shapes.ts'
import { captureKey, isWritable, thisOwner, type Frame, type Variable } from '../scope.ts'
import { codeOf, isOutsideRoot } from './names.ts'
import type { Rewriter } from './rewriter.ts'

/** How many variables around a closure are looked at for offering, beyond those that it uses. */
const NEARBY = 16

export function addSite(r: Rewriter, entry: SiteEntry): number {
  return r.sites.push(r.host ? { ...entry, host: r.host.index } : entry) - 1
}

/** Where the newer bodies of the sites being written are kept. Each evaluation of a class has its own table. */
export function tableOf(r: Rewriter): string {
  return r.host ? `$m$k${r.host.index}` : '$m$s'
}

/**
 * The flag is `true` while the function has no newer body and the running statement already knows that it ran.
 *
 *     if ($m$g3 !== true) { if ($m$s.b3) <forward>; $m$h(3) }
 */
export function guard(r: Rewriter, index: number, forward?: (body: string) => string): string {
  const body = `${tableOf(r)}.b${index}`
  const hit = `$m$h${r.target.key}(${index})`
  return forward ? `if($m$g${index}!==true){if(${body})${forward(body)};${hit}}` : `if($m$g${index}!==true)${hit};`
}

/** Whether a local variable can be named here, and is not one that a class scope supplies anyway. */
function needsHanding(r: Rewriter, variable: Variable): boolean {
  if (r.host && variable.scope.node.start <= r.host.node.start) return false
  return r.target.mode === 'module' || !isOutsideRoot(r, variable) || captureKey(variable) in r.target.handed
}

/**
 * What a closure's guard hands to a newer body: the variables that it uses, nearby ones that V8 keeps for other
 * closures anyway, and nearby functions, which hold on to nothing more. Offering more would make closures that nobody edits slower and larger.
 *
 *     ($m$i, $m$t) => { switch ($m$i) { case 0: return count; case 1: return count = $m$t } }
 */
export function offersOf(r: Rewriter, frame: Frame): { offers: string[]; access: string } | undefined {
  const nearby = frame.outside
    .nearbyLocals(NEARBY)
    .filter(({ captured, isFunction }) => captured || (isFunction && !r.callbacks.has(frame.node)))
  const offers: string[] = []
  const cases: string[] = []
  const offer = (key: string, code: string): void => void cases.push(`case ${offers.push(key) - 1}:return ${code}`)
  for (const variable of new Set([...frame.captures.keys(), ...nearby])) {
    const { name } = variable
    if (!needsHanding(r, variable) || frame.inside.some(({ variables }) => variables.has(name))) continue
    const key = captureKey(variable)
    const code = codeOf(r, name, variable)
    offer(key, code)
    if (isWritable(variable) && (code === name || `${key}=` in r.target.handed)) offer(`${key}=`, `${code}=$m$t`)
  }
  const owner = thisOwner(frame)
  if (owner && owner !== frame && (owner.sharesThis || owner.node.type === 'PropertyDefinition')) {
    if (owner.node.start >= r.target.root.start || 'this' in r.target.handed) offer('this', 'this')
  }
  if (owner !== frame && frame.uses.has('arguments')) offer('arguments', 'arguments')
  if (owner !== frame && frame.uses.has('new.target')) offer('new.target', r.newTarget)
  return offers.length > 0 ? { offers, access: `($m$i,$m$t)=>{switch($m$i){${cases.join(';')}}}` } : undefined
}
