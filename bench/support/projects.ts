// Generated programs. Each has one file that the measures edit, and an answer that depends on all of its modules.
import type { Tree } from './scratch.ts'

export const EDITED = 'src/edited.ts'
export const MANIFEST = { 'package.json': '{ "type": "module" }\n' }
const MODULES_IN_A_FOLDER = 50
const LINES_IN_A_PART = 15

export interface Shape {
  /** Counting the entry file and the edited one. */
  modules?: number
  instances?: number
  /** The length of the edited file. */
  lines?: number
  /** Whether a version adds a field, besides changing a method's body. */
  addsFields?: boolean
  /** What the entry file does with `newest()`, the version that runs, and `total()`. */
  behaviour?: string
}

export interface Project {
  tree: Tree
  /** The edited file at a version. The first is 1. */
  edited(version: number): string
  total(version: number): number
}

/** Reports each new version as soon as it runs. A runner that runs this again must not be left with two timers. */
const REPORT_VERSIONS = `
let reported = 0
function look(): void {
  const version = newest()
  if (version === reported) return
  reported = version
  console.log('version ' + version)
  console.log('total ' + total())
  console.log('seen ' + ++probes[0].id)
}
const shared = globalThis as { timer?: ReturnType<typeof setInterval> }
clearInterval(shared.timer)
shared.timer = setInterval(look, 1)
queueMicrotask(look)
`

export function generateProject(shape: Shape): Project {
  const { modules = 2, instances = 1, lines = 0, addsFields = false, behaviour = REPORT_VERSIONS } = shape
  const leaves = range(modules - 2)
  const parts = range(Math.round(lines / LINES_IN_A_PART))
  const edited = (version: number): string => editedFile(version, parts, addsFields)
  const tree: Tree = { ...MANIFEST, [EDITED]: edited(1), 'main.ts': mainFile(leaves.length > 0, instances, behaviour) }
  for (const id of leaves) tree[`src/${pathOf(id)}`] = leafFile(id, leaves.length)
  return {
    tree,
    edited,
    total: (version) => sum(leaves) + sum(parts) + (instances + leaves.slice(-1).length) * version,
  }
}

function mainFile(hasLeaves: boolean, instances: number, behaviour: string): string {
  return `import { Probe, weighParts } from './${EDITED}'
${hasLeaves ? `import { weigh1 } from './src/${pathOf(1)}'` : ''}
const probes = Array.from({ length: ${instances} }, (_, id) => new Probe(id))
function newest(): number {
  return probes[probes.length - 1].version()
}
function total(): number {
  return probes.reduce((sum, probe) => sum + probe.version(), weighParts()${hasLeaves ? ' + weigh1()' : ''})
}
${behaviour}`
}

/** The modules form a binary tree, and the last one imports the edited file. */
function leafFile(id: number, count: number): string {
  const children = [2 * id, 2 * id + 1].filter((child) => child <= count)
  const imports = children.map((child) => `import { weigh${child} } from '../${pathOf(child)}'\n`)
  const calls = children.map((child) => ` + weigh${child}()`)
  if (id === count) {
    imports.push(`import { Probe } from '../edited.ts'\n`)
    calls.push(' + new Probe(0).version()')
  }
  return imports.join('') + part(id, calls.join(''))
}

function editedFile(version: number, parts: number[], addsFields: boolean): string {
  const fields = addsFields ? range(version).map((each) => `  field${each} = ${each}\n`) : []
  const probe = `export class Probe {
  id: number
${fields.join('')}  constructor(id: number) {
    this.id = id
  }
  version(): number {
    return ${addsFields ? `this.field${version}` : version}
  }
}
export function weighParts(): number {
  return ${['0', ...parts.map((id) => `weigh${id}()`)].join(' + ')}
}
`
  return parts
    .map((id) => part(id))
    .toSpliced(parts.length >> 1, 0, probe)
    .join('')
}

function part(id: number, more = ''): string {
  return `const WEIGHT${id} = ${id}
export class Box${id} {
  #weights: number[] = []
  add(weight: number): this {
    this.#weights.push(weight)
    return this
  }
  weigh(): number {
    return this.#weights.reduce((sum, weight) => sum + weight, 0)
  }
}
export function weigh${id}(): number {
  return new Box${id}().add(WEIGHT${id}).weigh()${more}
}

`
}

function pathOf(id: number): string {
  return `part${Math.floor(id / MODULES_IN_A_FOLDER)}/box${id}.ts`
}

/** From 1 to `last`. */
export function range(last: number): number[] {
  return Array.from({ length: last }, (_, index) => index + 1)
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0)
}
