// Completes commands, names, properties and import paths. Values are reached only by side-effect-free evaluation.
import { dirname, resolve } from 'node:path'
import type { Completion } from '../client.ts'
import type { Context } from '../commands/command.ts'
import { COMMANDS } from '../commands/table.ts'
import { pathsFor, specifiersFor } from './paths.ts'
import { siteAtEnd } from './site.ts'

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u
const KEYWORDS =
  `async await break case catch class const continue default delete else enum export extends false finally
  for from function import instanceof interface let new null return switch this throw true try type typeof while`.split(
    /\s+/,
  )
/** What every object inherits would bury what this one has, so these wait for a first letter. */
const COMMONPLACE = new Set(Object.getOwnPropertyNames(Object.prototype))

export async function complete(code: string, context: Context): Promise<Completion> {
  const [head, name, gap] = /^\s*\.(\p{L}\S*|$)(\s*)/u.exec(code) ?? []
  const [prefix, candidates] =
    head === undefined ? await inCode(code, context) : await inCommand(name!, gap!, code.slice(head.length), context)
  const items = [...new Set(candidates.filter((candidate) => candidate.startsWith(prefix)))].sort()
  return { items, start: code.length - prefix.length }
}

type Choices = [prefix: string, candidates: string[]]

async function inCommand(name: string, gap: string, argument: string, context: Context): Promise<Choices> {
  const { session, cwd } = context
  if (!gap) return [`.${name}`, [...COMMANDS, ...(await session.call('userCommands'))].map((each) => `.${each.name}`)]
  const command = COMMANDS.find((each) => each.name === name)
  if (!command) return [argument.split(/\s/).at(-1)!, await session.call('completeUserCommand', name + gap + argument)]
  if (!command.argument) return ['', []]
  if (command.argument === 'FILE') return [argument, pathsFor(argument, cwd)]
  if (command.argument === 'CODE') return inCode(argument, context)

  const dot = argument.lastIndexOf('.')
  if (dot < 0) {
    const [variables, { stale }] = await Promise.all([session.call('variables', {}), session.call('status')])
    const staleNames = stale.flatMap(({ command }) =>
      command?.startsWith(`.${name} `) ? command.slice(name.length + 2) : [],
    )
    return [argument, [...staleNames, ...variables.map((variable) => variable.name)]]
  }
  const owner = argument.slice(0, dot)
  const members = await Promise.all([owner, `${owner}.prototype`].map((each) => session.call('properties', each)))
  return [argument.slice(dot + 1), members.flat().filter((each) => IDENTIFIER.test(each) && !COMMONPLACE.has(each))]
}

async function inCode(code: string, { session, cwd }: Context): Promise<Choices> {
  const site = siteAtEnd(code)
  if (!site) return ['', []]
  const { prefix } = site
  if (site.kind === 'specifier') {
    const { module } = await session.call('status')
    return [prefix, specifiersFor(prefix, module ? dirname(resolve(cwd, module)) : cwd)]
  }
  const names =
    site.kind === 'name'
      ? [...(await session.call('names')), ...KEYWORDS]
      : await session.call('properties', site.object)
  return [prefix, names.filter((name) => IDENTIFIER.test(name) && (prefix !== '' || !COMMONPLACE.has(name)))]
}
