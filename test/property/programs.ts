// Generates small programs in two files. A program is a record of slots, and an edit takes some slots from another.
import fc from 'fast-check'

const digit = fc.integer({ min: 1, max: 9 }).map(String)
const sum = (...terms: string[]) =>
  fc.array(fc.oneof(digit, fc.constantFrom(...terms)), { minLength: 1, maxLength: 3 }).map((all) => all.join(' + '))
const optional = (text: fc.Arbitrary<string>) => fc.oneof(fc.constant(''), text, text)
const fill = (template: (expression: string) => string, expression: fc.Arbitrary<string>) => expression.map(template)

const define = (name: string, body: fc.Arbitrary<string>) =>
  fc
    .tuple(fc.nat(3), body)
    .map(
      ([form, result]) =>
        [
          `export function ${name}(n) { return ${result} }`,
          `export const ${name} = (n) => ${result}`,
          `export const ${name} = function (n, unused = 1) { return ${result} }`,
          `export const ${name} = (...all) => { const [n] = all; return ${result} }`,
        ][form],
    )

const LIBRARY = ['A', 'B', 'first(1)', 'second(2)', 'config.size', 'config.inner.depth', 'config.scaled()']

const slots = {
  a: fill((it) => `export const A = ${it}`, digit),
  first: define('first', sum('n', 'A')),
  b: fill((it) => `export const B = ${it}`, sum('A', 'first(2)')),
  second: define('second', sum('n', 'B', 'first(n)', '[1, 2].map((each) => each * n)[1]')),
  size: fill((it) => `size: ${it},`, sum('A', 'B', 'second(1)')),
  extra: optional(fill((it) => `extra: ${it},`, sum('A'))),
  depth: fill((it) => `inner: { depth: ${it} },`, sum('B')),
  scaled: fill((it) => `scaled() { return ${it} },`, sum('this.size', 'A')),
  baseField: optional(fill((it) => `weight = ${it}`, sum('A'))),
  baseMethod: fill((it) => `#own = 3; describe() { return ${it} }`, sum('this.#own', 'B', '(this.weight ?? 0)')),

  derived: fill((it) => `export const DERIVED = ${it}`, sum(...LIBRARY)),
  heritage: fc.constantFrom('', 'extends Base'),
  field: fill((it) => `count = ${it}`, sum('A', 'DERIVED')),
  secret: fc.oneof(
    fc.constant('secret() { return 0 }'),
    fill((it) => `#secret = ${it}; secret() { return this.#secret }`, sum('B')),
    fill((it) => `#hidden() { return ${it} } secret() { return this.#hidden() }`, sum('this.count', 'A')),
  ),
  step: optional(fill((it) => `this.step = ${it}`, sum('A', 'n'))),
  arrow: optional(fill((it) => `arrow = () => ${it}`, sum('this.count', ...LIBRARY))),
  getter: optional(fill((it) => `get total() { return ${it} }`, sum('this.count', 'Thing.LIMIT'))),
  limit: fill((it) => `static LIMIT = ${it}`, sum('A', 'DERIVED')),
  local: optional(fill((it) => `const local = ${it}`, digit)),
  closure: sum('seed', 'doubled', 'DERIVED', "(typeof local === 'number' ? 1 : 0)"),
  mixin: fill((it) => `mixed() { return ${it} }`, sum('bonus', 'A')),
  mixinExtra: optional(fill((it) => `more() { return ${it} }`, sum('bonus'))),
  listener: optional(
    fc
      .tuple(fc.constantFrom('x', 'y'), sum(...LIBRARY))
      .map(([event, value]) => `bus.on('${event}', (heard) => heard.push(${value}))`),
  ),
  timer: optional(fill((it) => `setInterval(() => {}, 1e6 + ${it})`, sum('A', 'DERIVED'))),
  comment: optional(fc.constant('// Nothing but a comment.')),
}

export const program = fc.record(slots)
export type Program = typeof program extends fc.Arbitrary<infer Slots> ? Slots : never

export const edit = fc.record({
  from: program,
  take: fc.subarray(Object.keys(slots) as (keyof Program)[], { minLength: 1, maxLength: 5 }),
  fault: fc.oneof(
    { weight: 5, arbitrary: fc.constant('') },
    {
      weight: 1,
      arbitrary: fc.constantFrom("throw new Error('broken')", 'const = 1', "import { no } from './lib.mjs'"),
    },
  ),
})

export function render(p: Program, fault = '') {
  // A removed field stays on old instances, as the rules say, so nothing may go on reading it.
  const baseMethod = p.baseField ? p.baseMethod : p.baseMethod.replaceAll('this.weight', 'undefined')
  const library = `${p.comment}
${p.a}
${p.first}
${p.b}
${p.second}
export const config = { ${p.size} ${p.extra} ${p.depth} ${p.scaled} }
export class Base { ${p.baseField}
  ${baseMethod} }
`
  const main = `import { EventEmitter } from 'node:events'
import { A, B, Base, config, first, second } from './lib.mjs'
${p.comment}
export const bus = new EventEmitter()
${p.derived}
export class Thing ${p.heritage} {
  ${p.field}
  ${p.secret}
  ${p.arrow}
  ${p.getter}
  ${p.limit}
  constructor(n) { ${p.heritage && 'super();'} ${p.step} }
}
export function makeClosure(seed) {
  const doubled = seed * 2
  ${p.local}
  return () => ${p.closure}
}
const withBonus = (bonus) => class { ${p.mixin} ${p.mixinExtra} }
export const Mixed = withBonus(4)
export const thing = new Thing(5)
export const closure = makeClosure(3)
${p.listener}
${p.timer}
${fault}
`
  return { 'lib.mjs': library, 'main.mjs': main }
}

/** Source text, since it runs both in the session and beside the cold start. */
export const OBSERVE = `(lib, main, held) => {
  const look = (it) => [it.count, it.secret(), it.total, it.describe?.(), it instanceof lib.Base]
  const fresh = new held.Thing(5), heard = { x: [], y: [] }
  for (const event in heard) main.bus.emit(event, heard[event])
  return JSON.stringify({
    values: [lib.A, lib.B, main.DERIVED, held.Thing.LIMIT, held.config, held.config.scaled()],
    calls: [held.first(3), held.second(4), held.first.length, main.closure(), held.makeClosure(1)()],
    fresh: [fresh, look(fresh), fresh.arrow?.()],
    old: [look(main.thing), fresh.arrow && main.thing.arrow(), 'step' in fresh && main.thing.step],
    mixed: [new main.Mixed().mixed(), new main.Mixed().more?.()],
    heard,
  })
}`
