// Failures of resolution, with the codes that Node gives them. They carry no file: the importer knows the place.
import { Fault } from '../../fault.ts'
import type { ImportMode } from '../../ports.ts'
import { packageNameOf } from './packages.ts'

export interface Request {
  specifier: string
  importer: string
  mode: ImportMode
}

/** By a phrase of the resolver's message: the class, the code and the remedy. */
const PACKAGE_ERRORS: [phrase: string, name: string, code: string, remedy: string][] = [
  ['is not exported', 'Error', 'ERR_PACKAGE_PATH_NOT_EXPORTED', 'Import a path that its "exports" lists.'],
  ['import specifier', 'TypeError', 'ERR_PACKAGE_IMPORT_NOT_DEFINED', 'Add it to "imports" in package.json.'],
  ['Invalid "exports" target', 'Error', 'ERR_INVALID_PACKAGE_TARGET', 'A target must start with "./".'],
  ['Invalid module', 'TypeError', 'ERR_INVALID_MODULE_SPECIFIER', 'Correct the specifier.'],
  ['Invalid package config', 'Error', 'ERR_INVALID_PACKAGE_CONFIG', 'Correct that package.json.'],
  ['JSON', 'Error', 'ERR_INVALID_PACKAGE_CONFIG', 'Correct that package.json.'],
]

export function moduleNotFound(request: Request): Fault {
  return notFound(request, `module '${request.specifier}'`, 'Create the file, or correct the path.')
}

export function packageFault(request: Request, error: string, installed: boolean): Fault {
  const { specifier, importer, mode } = request
  const known = error.startsWith('Cannot find') ? undefined : PACKAGE_ERRORS.find(([phrase]) => error.includes(phrase))
  if (known) {
    const [, name, code, remedy] = known
    return new Fault({ name, code, message: `Cannot resolve '${specifier}' from ${importer}: ${error}. ${remedy}` })
  }
  if (installed) return moduleNotFound(request)
  const name = packageNameOf(specifier)
  const what = mode === 'import' ? `package '${name}'` : `module '${specifier}'`
  return notFound(request, what, `Install it with \`npm install ${name}\`, or start a file's path with './'.`)
}

export function unknownBuiltin({ specifier }: Request): Fault {
  const message = `No such built-in module: ${specifier}. Check its spelling, and that Node ${process.version} has it.`
  return new Fault({ name: 'Error', code: 'ERR_UNKNOWN_BUILTIN_MODULE', message })
}

export function invalidUrl({ specifier, importer }: Request, error: unknown): Fault {
  const { name, code, message } = error as NodeJS.ErrnoException
  return new Fault({ name, code, message: `Cannot resolve '${specifier}' from ${importer}: ${message}.` })
}

function notFound({ importer, mode }: Request, what: string, remedy: string): Fault {
  return new Fault({
    name: 'Error',
    code: mode === 'import' ? 'ERR_MODULE_NOT_FOUND' : 'MODULE_NOT_FOUND',
    message: `Cannot find ${what} ${mode === 'import' ? 'imported' : 'required'} from ${importer}. ${remedy}`,
  })
}
