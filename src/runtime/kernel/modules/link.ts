// Connects a module's imports to their sources.
import type { Links } from '../../shapes.ts'
import type { Version } from '../code/version.ts'
import { errorFrom } from '../errors.ts'
import type { Dependency } from './dependency.ts'
import type { Link, Module, ModuleState } from './module.ts'

type Linked = Pick<ModuleState, 'dependencies' | 'imports' | 'exports' | 'reexports' | 'stars'>

/** `find` gives the dependency for each request. */
export function linksFrom(
  version: Version,
  links: Links,
  find: (specifier: string, position: number) => Dependency,
): Linked {
  const dependencies = links.requests.map(({ specifier, position }) => find(specifier, position))
  const linkOf = ({ request, name, position, mayBeType }: Links['reexports' | 'imports'][number]): Link => {
    const { specifier } = links.requests[request]!
    return { from: dependencies[request]!, name, specifier, version, position, mayBeType }
  }
  return {
    dependencies,
    imports: new Map(links.imports.map((entry) => [entry.local, linkOf(entry)])),
    exports: new Map(links.exports.map(({ as, local }) => [as, local])),
    reexports: new Map(links.reexports.map((entry) => [entry.as, linkOf(entry)])),
    stars: links.stars.map((request) => dependencies[request]!),
  }
}

/** Throws the error of the first link that leads nowhere. */
export function checkLinks(module: Module, links: Iterable<Link>): void {
  for (const link of links) {
    const found = module.follow(link)
    if (found === 'pending') module.hasPendingLinks = true
    if (found === 'ambiguous' || (!found && !link.mayBeType)) {
      const fault = found ? 'contains conflicting star exports for name' : 'does not provide an export named'
      const message = `The requested module '${link.specifier}' ${fault} '${link.name}'`
      throw errorFrom({ name: 'SyntaxError', message, ...link.version.placeOf(link.position) })
    }
  }
}

/** An import at the prompt never stands in the way of an edit. */
export function link(module: Module): void {
  module.hasPendingLinks = false
  if (!module.isPrompt) checkLinks(module, [...module.state.imports.values(), ...module.state.reexports.values()])
  module.scope?.syncSlots()
  module.refreshNamespaces()
}

/** The modules whose imports may change when these modules' exports do. */
export function affectedImporters(changed: Iterable<Module>): Set<Module> {
  const exporters = new Set(changed)
  const affected = new Set(exporters)
  for (const exporter of exporters) {
    for (const importer of exporter.importers) {
      affected.add(importer)
      const { stars, reexports } = importer.state
      if (stars.includes(exporter) || [...reexports.values()].some(({ from }) => from === exporter))
        exporters.add(importer)
    }
  }
  return affected
}
