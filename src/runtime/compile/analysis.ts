import { NAMESPACE, type Declaration, type Links, type Outline } from '../shapes.ts'
import { linksOf } from './links.ts'
import { mustBeModule, parse, type Parsed, type Source } from './parse.ts'
import { resolveNames } from './resolve-names.ts'
import type { Scopes } from './scope.ts'
import { unitsOf, type UnitNode } from './units.ts'

/** All that the compiler works out about a text before it describes or rewrites it. */
export interface Analysis extends Parsed {
  scopes: Scopes
  links: Links
  units: UnitNode[]
  declarations: Outline['declarations']
  defineFields: boolean
  /** tsx runs a TypeScript file outside a `"type": "module"` package as CommonJS, whatever its syntax. */
  commonJsNames: boolean
  /** Whether a module variable is an `import * as name`. */
  isNamespace(name: string): boolean
}

/** With `around`, the text is one definition out of the module that it outlines. */
export function analyse(source: Source, around?: Outline): Analysis {
  const parsed = parse(source)
  const scopes = resolveNames(parsed, around?.declarations)
  const links = linksOf(parsed, scopes)
  const declarations = new Map<string, Declaration>(links.imports.map(({ local }) => [local, 'import']))
  const namespaces = [...scopes.around].filter(([node]) => node.type === 'TSModuleDeclaration')
  for (const scope of [scopes.module, ...namespaces.map(([, own]) => own)]) {
    for (const { binding, kind, isAssigned } of scope.variables.values()) {
      const isReassigned = (kind === 'function' || kind === 'class') && (isAssigned || scopes.hasEval)
      if (kind !== 'import') declarations.set(binding!, isReassigned ? 'let' : (kind as Declaration))
    }
  }
  const units = unitsOf(parsed, scopes)
  for (const { kind, names } of units) {
    if (kind === 'namespace' && !declarations.has(names[0]!)) declarations.set(names[0]!, 'var')
  }
  const defineFields = !parsed.typescript || parsed.settings.useDefineForClassFields
  const commonJsNames = parsed.format === 'module' && parsed.typescript && !mustBeModule(parsed)
  const whole = new Set(
    (around?.links ?? links).imports.filter(({ name }) => name === NAMESPACE).map(({ local }) => local),
  )
  const isNamespace = (name: string): boolean => whole.has(name)
  return { ...parsed, scopes, links, units, declarations: [...declarations], defineFields, commonJsNames, isNamespace }
}
