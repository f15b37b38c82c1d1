// Describes a text for the planner, unit by unit.
import { DEFAULT_LOCAL, type Outline, type UnitShape } from '../shapes.ts'
import type { Analysis } from './analysis.ts'
import { isClass, unwrap, type FunctionNode, type Node } from './ast.ts'
import { SiteOutliner } from './outline-sites.ts'
import { waitsWithin } from './scope.ts'
import type { UnitNode } from './units.ts'

function isAlias(wrapped: Node): boolean {
  const node = unwrap(wrapped)
  switch (node.type) {
    case 'Identifier':
    case 'Literal':
    case 'TSQualifiedName':
    case 'TSExternalModuleReference':
      return !('regex' in node)
    case 'MemberExpression':
      return isAlias(node.object)
    case 'ChainExpression':
      return isAlias(node.expression)
    case 'ConditionalExpression':
      return isAlias(node.consequent) && isAlias(node.alternate)
    case 'LogicalExpression':
      return isAlias(node.left) && isAlias(node.right)
    case 'CallExpression':
      return node.callee.type === 'Identifier' && node.callee.name === 'require'
    default:
      return false
  }
}

function mayBeNew(wrapped: Node): boolean {
  const node = unwrap(wrapped)
  if (node.type === 'ConditionalExpression') return mayBeNew(node.consequent) || mayBeNew(node.alternate)
  if (node.type === 'LogicalExpression') return mayBeNew(node.left) || mayBeNew(node.right)
  return node.type === 'ArrayExpression' || node.type === 'ObjectExpression' || node.type === 'NewExpression'
}

/** `holder` is the path of the literal or class that a part belongs to. */
function outlineUnit(
  analysis: Analysis,
  sites: SiteOutliner,
  unit: UnitNode,
  holder?: string,
  thisName?: string,
): UnitShape {
  const { node, value, parts: partNodes, ...described } = unit
  if (unit.kind === 'class') for (const part of partNodes) sites.parts.add(part.node)
  const path = unit.names[0] ?? (unit.property === undefined ? undefined : holder && `${holder}.${unit.property}`)
  const bare = value && unwrap(value)
  if (holder && bare?.type === 'FunctionExpression') sites.thisNames.set(bare, holder)
  for (const member of path && bare && isClass(bare) ? bare.body.body : []) {
    if (member.type === 'MethodDefinition' && member.static) sites.thisNames.set(member.value, path!)
  }
  const parts = partNodes.map((part) =>
    outlineUnit(analysis, sites, part, path, unit.kind === 'class' ? path : thisName),
  )
  const region = sites.region()
  region.thisName = thisName
  sites.label = unit.kind === 'statement' ? '' : unit.label
  if (unit.kind === 'statement' || unit.kind === 'spread') region.add(node)
  else if (unit.kind === 'function' || unit.kind === 'class') {
    region.sites.push(sites.site(unwrap(value!) as FunctionNode, { key: '', context: '' }, region))
  } else if (unit.kind !== 'literal' && unit.kind !== 'namespace') {
    if (node.type === 'VariableDeclarator' && node.id.type !== 'Identifier') region.add(node.id)
    region.add(value)
    if (unit.kind === 'enum' || node.type === 'VariableDeclarator') {
      for (const name of unit.names) region.reads.delete(name)
    }
  }
  // A class inherits its superclass's statics as well.
  if (unit.kind === 'class') for (const read of [...region.reads]) region.reads.add(read.replace(/\.prototype$/, ''))
  if (unit.target && unit.target[0] !== 'module' && unit.target[0] !== 'exports') {
    region.reads.add([...unit.target.slice(0, -1), 'prototype'].join('.'))
    region.setUps.subjects.push(unit.target.join('.'))
  }
  for (const path of unit.kind === 'statement' ? region.setUps.merged : []) {
    region.reads.add(path)
    region.assigns.add(path)
    region.setUps.subjects.push(path)
  }
  const awaits = waitsWithin(analysis.scopes, node)
  const expression = node.type === 'ExpressionStatement' ? unwrap(node.expression) : undefined
  const given = value ?? (expression?.type === 'AssignmentExpression' ? expression.right : undefined)
  const alias = given !== undefined && isAlias(given)
  const assigns = unit.kind === 'statement' ? [...region.assigns] : []
  return {
    ...described,
    ...region.finish(),
    parts,
    awaits,
    alias,
    setsUp: region.setUps.subjects,
    setsUpBy: region.setUps.methods,
    passes: region.setUps.passed,
    makesObjects: given !== undefined && mayBeNew(given),
    assigns,
  }
}

export function outlineOf(analysis: Analysis): Outline {
  const sites = new SiteOutliner(analysis)
  const { format, links, declarations } = analysis
  const units = analysis.units.map((unit) => outlineUnit(analysis, sites, unit))
  const exported = format === 'module' ? links.exports.find(({ as }) => as === 'default')?.local : 'module.exports'
  const alias = units.find(({ key, kind }) => (key === DEFAULT_LOCAL || key === 'module.exports') && kind === 'value')
  const defined = alias?.alias && alias.reads.length === 1 ? alias.reads[0] : exported
  for (const unit of units) if (unit.key === defined) unit.isDefault = true
  return { format, links, declarations, units }
}
