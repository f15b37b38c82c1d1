// The script that a module is first run from.
import type * as T from 'oxc-parser'
import { COMMON_JS_NAMES, DEFAULT_LOCAL, nativesOf, type ModuleCode } from '../shapes.ts'
import type { Analysis } from './analysis.ts'
import { isAnonymous, isErased, isFunction, kindOf, memberPath, unwrap, type Identifier, type Node } from './ast.ts'
import { isStrict } from './declarations.ts'
import { classValue } from './emit/classes.ts'
import { definition, functionHead, guarded, parametersAndBody, shell } from './emit/functions.ts'
import { createRewriter } from './emit/index.ts'
import { referenceCode } from './emit/names.ts'
import { quote, type Rewriter } from './emit/rewriter.ts'
import { disposal, isUsing, resource } from './emit/statements.ts'
import type { UnitNode } from './units.ts'

/** Whether running a unit can call or start anything, so that it is worth tracing. */
function isTraced({ kind, value }: UnitNode): boolean {
  if (kind === 'function' || kind === 'literal') return false
  return kind !== 'value' || (value !== undefined && unwrap(value).type !== 'Literal')
}

class ModuleWriter {
  readonly #r: Rewriter
  readonly #units = new Map<Node, UnitNode>()
  /** What must be done before any module of a cycle runs. */
  readonly hoisted: (() => void)[] = []

  constructor(r: Rewriter) {
    this.#r = r
    for (const unit of r.analysis.units) {
      if (unit.namespace || this.#units.has(unit.node)) continue
      this.#units.set(unit.node, unit)
      r.addParts(unit)
    }
  }

  #mark(node: Node): void {
    const unit = this.#units.get(node)
    this.#r.out.catchUp(node.start)
    if (unit && (isTraced(unit) || this.#r.analysis.scopes.awaits.length > 0)) this.#r.emit(`$m$.unit(${unit.id});`)
  }

  /** `a.b.c = () => {}` → `$m$.covering(12, a.b, "c"); a.b.c = () => {}` */
  #noteCovered(node: Node): void {
    const { id, target } = this.#units.get(node) ?? {}
    if (!target || node.type !== 'ExpressionStatement' || COMMON_JS_NAMES.includes(target[0]!)) return
    const { object } = unwrap((unwrap(node.expression) as T.AssignmentExpression).left) as T.MemberExpression
    const { root, keys } = memberPath(object)
    const holder = [referenceCode(this.#r, root, (root as Identifier).name), ...keys].join('?.')
    this.#r.emit(`$m$.covering(${id},${holder},${quote(target.at(-1)!)});`)
  }

  #function(node: T.Function): void {
    const r = this.#r
    const variable = node.id?.name ?? DEFAULT_LOCAL
    const name = node.id?.name ?? 'default'
    r.out.catchUp(node.start)
    functionHead(r, node, variable)
    if (kindOf(node) === 'sync') {
      guarded(r, node, 'function')
      if (!node.id) this.hoisted.push(() => r.emit(`$m$.rename(${variable},${quote(name)});`))
      return
    }
    parametersAndBody(r, node, {})
    this.hoisted.push(() => r.emit(`${variable}=`, () => shell(r, node, name, () => r.emit(variable)), ';'))
  }

  #variables(node: T.VariableDeclaration): void {
    const r = this.#r
    for (const declarator of node.declarations) {
      const { id, init } = declarator
      this.#mark(declarator)
      r.emit(node.kind === 'var' ? 'var ' : 'let ', id, init && ' = ')
      if (!init) r.emit(';')
      else if (isUsing(node as Node)) r.emit(() => resource(r, node, id.start, () => r.node(init)), ';')
      else if (id.type === 'Identifier' && isFunction(unwrap(init))) r.emit(() => definition(r, init, id.name), ';')
      else if (node.kind === 'const' || this.#units.get(declarator)?.kind !== 'literal') r.emit(init, ';')
      // The program may point the variable elsewhere, and edits must still find the literal.
      else r.emit(`$m$.done($m$.part(${declarator.start}),`, init, ');')
    }
  }

  #default(node: T.ExportDefaultDeclaration): void {
    const r = this.#r
    const value = node.declaration
    if (value.type === 'FunctionDeclaration') return this.#function(value)
    if (value.type === 'ClassDeclaration' && value.id) return this.statement(value)
    if (!this.#units.has(node)) return
    this.#mark(node)
    r.emit(`let ${DEFAULT_LOCAL}=`)
    if (value.type === 'ClassDeclaration' && value.decorators.length > 0) classValue(r, value, 'default')
    else if (isAnonymous(value) || isFunction(unwrap(value))) definition(r, value, 'default')
    else r.emit('(', value, ')')
    r.emit(';')
  }

  statement(node: Node): void {
    const r = this.#r
    if (isErased(node)) return
    switch (node.type) {
      case 'ImportDeclaration':
      case 'ExportAllDeclaration':
        return
      case 'ExportNamedDeclaration':
        return node.declaration ? this.statement(node.declaration) : undefined
      case 'ExportDefaultDeclaration':
        return this.#default(node)
      case 'FunctionDeclaration':
        return this.#function(node)
      case 'VariableDeclaration':
        return this.#variables(node)
    }
    this.#mark(node)
    this.#noteCovered(node)
    if (node.type === 'TSExportAssignment') r.emit('module.exports=', node.expression, ';')
    else if (node.type === 'TSImportEqualsDeclaration') r.emit(`let ${node.id.name}=`, node.moduleReference, ';')
    else if (node.type !== 'TSModuleDeclaration') r.node(node)
    else {
      // The kernel runs a namespace's statements one by one, as it does an input of the prompt.
      const [name] = this.#units.get(node)!.names
      const isOwnVariable = r.analysis.scopes.module.variables.get(name!)!.kind === 'var'
      r.emit(isOwnVariable && `var ${name};`, `$m$.namespace(${node.start},${node.end});`)
    }
  }
}

/**
 * The top level becomes a generator, which stops once its functions are hoisted, so that a cycle can be linked. Later
 * versions are evaluated in its scope through `eval`, which is passed in since a program may replace the global one.
 *
 *     (function (eval, require, …) { return (function* ($m$) { <hand over eval>; yield; <the statements> }) })
 */
export function moduleCode(analysis: Analysis, key: string): ModuleCode {
  const { program, format, links, declarations, scopes, text, commonJsNames } = analysis
  const natives = new Set(nativesOf(declarations))
  const r = createRewriter(analysis, { mode: 'module', key, root: program, natives })
  const writer = new ModuleWriter(r)
  const awaits = scopes.awaits.length > 0
  const isModule = format === 'module'
  const resources = program.body.filter(isUsing)
  // V8 compiles a function in parentheses at once, where it would otherwise parse it twice.
  r.emit(`(function(${['eval', ...(isModule ? [] : COMMON_JS_NAMES)].join()}){return(`)
  r.emit(`${awaits ? 'async ' : ''}function${isModule ? '*' : ''}($m$){`)
  r.emit((isModule || isStrict(program.body)) && '"use strict";', r.prologue, '$m$b();', isModule && 'yield;')
  r.emit(resources.length > 0 && 'const $m$r=$m$.resources();')
  let position = program.hashbang?.end ?? 0
  for (const statement of program.body) {
    // Comments between statements are dropped; `catchUp` keeps their lines.
    if (!text.slice(position, statement.start).trim()) r.out.copy(position, statement.start)
    writer.statement(statement)
    position = statement.end
  }
  const exported = [...new Set(links.exports.map(({ local }) => local))].filter((name) => natives.has(name))
  r.emit('\n', resources.length > 0 && disposal(resources), 'function $m$b(){', ...writer.hoisted)
  r.emit(`$m$.ready($m$a,$m$c=>eval($m$c),[${exported.map((name) => `${quote(name)},()=>${name}`).join()}])}`)
  r.emit(r.epilogue, '})})')
  const chunk = r.finish()
  const makesCode = scopes.hasEval || chunk.code.includes('Function')
  return { ...chunk, format, awaits, links, declarations, commonJsNames, makesCode }
}
