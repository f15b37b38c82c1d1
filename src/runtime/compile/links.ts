// What a module imports and exports, after TypeScript's unused imports are dropped.
import type * as T from 'oxc-parser'
import { DEFAULT_LOCAL, NAMESPACE, PROMPT_FILE, type Links } from '../shapes.ts'
import { exportName, isErased, unwrap } from './ast.ts'
import { exportedBy } from './declarations.ts'
import type { Parsed } from './parse.ts'
import type { Scopes } from './scope.ts'

export const JSX_RUNTIME = '$m$jsx'

/** The imported name of `export default name`, which in TypeScript may be a type. */
function exportedLocals(program: T.Program): Set<string> {
  const names = new Set<string>()
  for (const statement of program.body) {
    if (statement.type !== 'ExportNamedDeclaration' || statement.source || isErased(statement)) continue
    for (const { local, exportKind } of statement.specifiers) if (exportKind !== 'type') names.add(exportName(local))
  }
  return names
}

/** Whether `export default Name` names only a type. */
export function exportsOnlyType(statement: T.ExportDefaultDeclaration, parsed: Parsed, scopes: Scopes): boolean {
  const value = unwrap(statement.declaration)
  if (!parsed.typescript || value.type !== 'Identifier' || scopes.module.variables.has(value.name)) return false
  return parsed.program.body.some((other) => {
    if (other.type === 'ImportDeclaration') return other.specifiers.some(({ local }) => local.name === value.name)
    const declared = other.type === 'ExportNamedDeclaration' ? other.declaration : other
    const isType = declared?.type === 'TSInterfaceDeclaration' || declared?.type === 'TSTypeAliasDeclaration'
    return isType && declared.id.name === value.name
  })
}

export function linksOf(parsed: Parsed, scopes: Scopes): Links {
  const { program, typescript, settings } = parsed
  const links: Links = { requests: [], imports: [], exports: [], reexports: [], stars: [], unused: [] }
  const requests = new Map<string, number>()
  /** Overloads and merged declarations export one name more than once. */
  const declared = new Set<string>()
  const exported = exportedLocals(program)
  const keepUnused = !typescript || settings.keepUnusedImports || parsed.path.endsWith(PROMPT_FILE)

  function request(specifier: string, position: number): number {
    if (!requests.has(specifier)) requests.set(specifier, links.requests.push({ specifier, position }) - 1)
    return requests.get(specifier)!
  }

  function addImports({ specifiers, source }: T.ImportDeclaration): void {
    if (keepUnused || specifiers.length === 0) request(source.value, source.start)
    for (const specifier of specifiers) {
      const local = specifier.local.name
      const variable = scopes.module.variables.get(local)
      if (variable?.kind !== 'import') continue
      const mayBeType = !keepUnused && variable.uses === 0
      if (mayBeType) links.unused.push(local)
      if (mayBeType && !exported.has(local)) continue
      const name =
        specifier.type === 'ImportSpecifier'
          ? exportName(specifier.imported)
          : specifier.type === 'ImportDefaultSpecifier'
            ? 'default'
            : NAMESPACE
      const position = specifier.start
      links.imports.push({ local, name, request: request(source.value, source.start), position, mayBeType })
    }
  }

  function addExports(statement: T.ExportNamedDeclaration): void {
    const { source } = statement
    for (const [name] of exportedBy(statement)) {
      if (!declared.has(name)) links.exports.push({ as: name, local: name })
      declared.add(name)
    }
    if (source && keepUnused) request(source.value, source.start)
    for (const specifier of statement.specifiers) {
      if (specifier.exportKind === 'type') continue
      const [as, name] = [exportName(specifier.exported), exportName(specifier.local)]
      if (source) {
        const position = specifier.start
        links.reexports.push({
          as,
          name,
          request: request(source.value, source.start),
          position,
          mayBeType: typescript,
        })
      } else if (scopes.module.variables.has(name)) links.exports.push({ as, local: name })
    }
  }

  if (scopes.hasJsx && settings.jsx.runtime === 'automatic' && parsed.format === 'module') {
    const runtime = request(`${settings.jsx.importSource}/jsx-runtime`, 0)
    links.imports.push({ local: JSX_RUNTIME, name: NAMESPACE, request: runtime, position: 0 })
  }
  for (const statement of program.body) {
    if (isErased(statement)) continue
    if (statement.type === 'ImportDeclaration') addImports(statement)
    else if (statement.type === 'ExportNamedDeclaration') addExports(statement)
    else if (statement.type === 'ExportAllDeclaration') {
      const from = request(statement.source.value, statement.source.start)
      const as = statement.exported && exportName(statement.exported)
      if (as === null) links.stars.push(from)
      else links.reexports.push({ as, name: NAMESPACE, request: from, position: statement.start })
    } else if (statement.type === 'ExportDefaultDeclaration' && !exportsOnlyType(statement, parsed, scopes)) {
      const value = statement.declaration
      const id = value.type === 'FunctionDeclaration' || value.type === 'ClassDeclaration' ? value.id : null
      links.exports.push({ as: 'default', local: id?.name ?? DEFAULT_LOCAL })
    }
  }
  // An import that is exported again is a re-export.
  const imports = new Map(links.imports.map((entry) => [entry.local, entry]))
  links.exports = links.exports.filter(({ as, local }) => {
    const entry = imports.get(local)
    if (entry) links.reexports.push({ ...entry, as })
    return !entry
  })
  return links
}
