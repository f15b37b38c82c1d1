// Runs the source of Node's own `util.inspect` in the isolate, over stand-ins for the native code that it calls.
import { GUEST_SCRIPT } from '../../protocol.ts'
import { callHost, evaluateGlobally } from '../host.ts'
import { isUrl } from '../web/globals.ts'
import { createUtilBinding } from './util-binding.ts'
import { valueTypes } from './value-types.ts'

export interface NodePrinting {
  inspect(value: unknown, options?: object): string
  formatWithOptions(options: object, ...args: unknown[]): string
  table(head: string[], columns: string[][]): string
}

const NativePromise = Promise
const { getOwnPropertyDescriptor } = Object

/** Call before user code runs: Node's code takes its own copies of the built-ins. */
export function loadNodePrinting(): NodePrinting {
  let primordials = {}
  const bindings: Record<string, object> = { util: createUtilBinding(), config: { hasIntl: false } }
  const modules: Record<string, unknown> = {
    'internal/util': {
      customInspectSymbol: Symbol.for('nodejs.util.inspect.custom'),
      isError: (value: unknown) => valueTypes.isNativeError(value) || value instanceof Error,
      join: (parts: string[], separator: string) => parts.join(separator),
      // eslint-disable-next-line no-control-regex -- colours start with an escape character
      removeColors: (text: string) => text.replace(/\x1b\[\d\d?m/g, ''),
    },
    // A check that a later Node adds finds nothing, and the value prints as a plain object.
    'internal/util/types': new Proxy(valueTypes, { get: (types, name) => Reflect.get(types, name) ?? (() => false) }),
    'internal/errors': {
      isStackOverflowError: (error: unknown) => error instanceof RangeError && error.message.includes('call stack'),
    },
    'internal/assert': Object.assign(() => {}, { fail() {} }),
    'internal/bootstrap/realm': { BuiltinModule: { exists: () => false } },
    'internal/validators': { validateObject() {}, validateString() {} },
    'internal/url': {
      isURLInstance: isUrl,
      get URL(): unknown {
        return globalThis.URL
      },
    },
    'internal/buffer': { hexSlice },
    buffer: {
      Buffer: {
        prototype: {
          hexSlice(this: Uint8Array, start: number, end: number): string {
            return hexSlice(this, start, end)
          },
        },
      },
    },
  }

  function load(name: string): unknown {
    const module = { exports: {} }
    const parameters = 'module, require, internalBinding, primordials, process'
    const code = `(function (${parameters}) {${callHost('source', name)}\n})\n//# sourceURL=${GUEST_SCRIPT}/${name}`
    const run = evaluateGlobally(code) as (...args: unknown[]) => void
    const require = (id: string): unknown => modules[id] ?? {}
    run(module, require, (id: string) => bindings[id] ?? {}, primordials, { versions: {} })
    return (modules[name] = module.exports)
  }

  load('internal/per_context/primordials')
  primordials = Object.create(primordials, { ObjectGetOwnPropertyDescriptor: { value: originalDescriptor } })
  const { inspect, formatWithOptions } = load('internal/util/inspect') as NodePrinting
  let table: NodePrinting['table'] | undefined
  return {
    inspect,
    formatWithOptions,
    table: (head, columns) => (table ??= load('internal/cli_table') as NodePrinting['table'])(head, columns),
  }
}

/** `context.ts` makes `Promise.prototype.constructor` an accessor, which Node would not take a class's name from. */
function originalDescriptor(object: object, key: PropertyKey): PropertyDescriptor | undefined {
  const isReplaced = object === NativePromise.prototype && key === 'constructor'
  return isReplaced ? { value: NativePromise } : getOwnPropertyDescriptor(object, key)
}

function hexSlice(bytes: Uint8Array, start: number, end: number): string {
  return Array.from(bytes.subarray(start, end), (byte) => byte.toString(16).padStart(2, '0')).join('')
}
