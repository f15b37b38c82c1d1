// The statements of a constructor, as far as they tell which fields an old instance lacks.
import type * as T from 'oxc-parser'
import { rootOf } from '../plan/reads.ts'
import type { Step } from '../shapes.ts'
import type { Analysis } from './analysis.ts'
import { boundNames, eachChild, isClass, isErased, isFunction, type Node } from './ast.ts'
import { assignedField, fieldOfAssignment } from './members.ts'
import type { RegionBuilder } from './region.ts'

/** Every `x` of a `this.x = …` in a statement, outside its functions. */
function assignedWithin(node: Node | null, found = new Set<string>()): Set<string> {
  if (!node || isFunction(node) || isClass(node)) return found
  const name = fieldOfAssignment(node)
  if (name !== undefined) found.add(name)
  eachChild(node, (child) => assignedWithin(child, found))
  return found
}

export function stepsOf({ scopes, text }: Analysis, node: T.Function, newRegion: () => RegionBuilder): Step[] {
  const frame = scopes.frames.get(node)!
  const steps: Step[] = []
  for (const parameter of node.params) {
    const [assigns] = parameter.type === 'TSParameterProperty' ? boundNames(parameter) : []
    if (assigns) steps.push({ id: parameter.start, hash: assigns, assigns, free: false, reads: [] })
  }
  for (const statement of node.body!.body) {
    if (isErased(statement)) continue
    const region = newRegion()
    region.thisName = 'this'
    region.add(statement)
    const [id, reads] = [statement.start, [...region.reads]]
    const needsCall =
      [...region.locals].some(({ scope }) => scope.frame === frame) ||
      reads.some((read) => rootOf(read) === 'arguments') ||
      (frame.uses.has('new.target') && text.slice(id, statement.end).includes('new.target'))
    const assigns = assignedField(statement)
    const passesThis = statement.type === 'ExpressionStatement' && region.setUps.passed.includes('this')
    steps.push({ id, hash: region.hash, assigns, passesThis, free: !needsCall, reads })
    for (const name of assignedWithin(statement)) {
      if (name !== assigns) steps.push({ id, hash: name, assigns: name, free: false, reads: [] })
    }
  }
  return steps
}
