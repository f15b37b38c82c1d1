// Finds where a name is defined today.
import type { SourceText } from '../ports.ts'
import type { Definition } from '../reports.ts'
import type { UnitShape } from '../shapes.ts'
import type { Version } from './code/version.ts'
import type { Module } from './modules/module.ts'
import type { Runtime } from './runtime.ts'

function declarationOf({ text }: SourceText, { id, end, declaration }: UnitShape): string {
  const isDeclarator = declaration === 'const' || declaration === 'let' || declaration === 'var'
  return `${isDeclarator ? `${declaration} ` : ''}${text.slice(id, end)}`
}

function definitionAt(version: Version, start: number, end: number): Definition {
  const { text, path } = version.source
  const { line, column } = version.lines.positionOf(start)
  const outermost = version.outline.units.findLast((unit) => unit.id <= start && end <= unit.end)
  // A declarator is shown with the `export const` before it, and a member with its indentation.
  const before = text.slice(version.lines.starts[line - 1]!, start)
  const isPrefix = outermost?.id === start ? before.length <= 'export default async '.length : before.trim() === ''
  const source = (isPrefix ? before : '') + text.slice(start, end)
  if (!version.isTyped) return { file: path, line, column, source }
  return { line, column, source, ...(outermost && { declaration: declarationOf(version.source, outermost) }) }
}

function inModule(module: Module, name: string): Definition | undefined {
  const [root, ...keys] = name.split('.').filter((key) => key !== 'prototype')
  if (!module.scope.owns(root!) && root !== 'default') return undefined
  const label = [root, ...keys].join('.')
  const units = module.units.flatMap(({ family }) => family)
  const unit = units.findLast(({ shape }) => shape.label === label || shape.names.includes(label))
  if (unit) return definitionAt(unit.version, unit.id, unit.shape.end)
  const owner = units.findLast(
    ({ shape }) => shape.kind === 'class' && shape.label === [root, ...keys.slice(0, -1)].join('.'),
  )
  const site = owner?.shape.sites[0]
  if (site?.type !== 'class') return undefined
  const member =
    keys.at(-1) === 'constructor'
      ? site.sites.find(({ id }) => id === site.construction)
      : site.members.find((it) => it.name === keys.at(-1))
  return member && member.end > member.id ? definitionAt(owner!.version, member.id, member.end) : undefined
}

/** A function or class by its value, which finds one that was imported under another name, and a method of an instance. */
function ofValue({ chunks }: Runtime, value: unknown): Definition | undefined {
  const identity =
    typeof value === 'function' ? (chunks.records.get(value) ?? chunks.siteOf(value))?.identity : undefined
  if (!identity) return undefined
  const { version, shape, parent, unit } = identity
  const member = parent?.shape.type === 'class' ? parent.shape.members.find(({ site }) => site === shape.id) : undefined
  const { id, end } =
    member ??
    (unit.shape.sites[0] === shape && unit.shape.kind !== 'statement' && unit.shape.kind !== 'value'
      ? unit.shape
      : shape)
  return definitionAt(version, id, end)
}

export function definitionOf(
  runtime: Runtime,
  current: Module,
  name: string,
  valueOf: (name: string) => unknown,
): Definition | undefined {
  const root = name.split('.')[0]!
  const link = current.state.imports.get(root)
  const source = link && current.scope.sourceOf(root)
  const modules = runtime.loader.liveModules()
  const exporter =
    source && modules.find((module) => module.scope.owns(link.name) && module.scope.binding(link.name) === source)
  const found =
    inModule(current, name) ??
    (exporter && inModule(exporter, link.name + name.slice(root.length))) ??
    ofValue(runtime, valueOf(name))
  if (found) return found
  for (const module of modules) {
    const definition = inModule(module, name)
    if (definition) return definition
  }
  return undefined
}
