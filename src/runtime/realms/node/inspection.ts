// What only V8's inspector can answer. A session on the same thread replies before `post` returns.
import type { Runtime, Session } from 'node:inspector'

/** How long a side-effect check may run before it counts as impure. */
const PURITY_LIMIT_MS = 1000
const OBJECT_GROUP = 'molt'
/** The inspector reaches values only by expression, so they pass through a global that exists for one question. */
const HATCH = 'molt.inspected'
const HATCH_EXPRESSION = `globalThis[${JSON.stringify(HATCH)}]`

let session: Session | undefined

function ask<Reply>(method: string, parameters: object): Reply {
  if (!session) {
    session = new (process.getBuiltinModule('node:inspector').Session)()
    session.connect()
  }
  let answer: { error: Error | null; reply: unknown } | undefined
  session.post(method, parameters, (error, reply) => (answer = { error, reply }))
  if (!answer || answer.error) throw answer?.error ?? new Error(`The inspector did not answer ${method}`)
  return answer.reply as Reply
}

function exposing<T>(value: unknown, call: () => T): T {
  Object.defineProperty(globalThis, HATCH, { value, configurable: true })
  try {
    return call()
  } finally {
    Reflect.deleteProperty(globalThis, HATCH)
    ask('Runtime.releaseObjectGroup', { objectGroup: OBJECT_GROUP })
  }
}

export function findObjects(prototype: object): object[] {
  const exchange = { prototype, found: [] as object[] }
  return exposing(exchange, () => {
    const { result } = ask<Runtime.EvaluateReturnType>('Runtime.evaluate', {
      expression: `${HATCH_EXPRESSION}.prototype`,
      objectGroup: OBJECT_GROUP,
    })
    const { objects } = ask<Runtime.QueryObjectsReturnType>('Runtime.queryObjects', {
      prototypeObjectId: result.objectId,
      objectGroup: OBJECT_GROUP,
    })
    ask('Runtime.callFunctionOn', {
      objectId: objects.objectId,
      functionDeclaration: `function () { ${HATCH_EXPRESSION}.found = this }`,
    })
    return exchange.found
  })
}

export function isPure(call: () => unknown): boolean {
  return exposing(call, () => {
    try {
      return !ask<Runtime.EvaluateReturnType>('Runtime.evaluate', {
        expression: `void (0, ${HATCH_EXPRESSION})()`,
        objectGroup: OBJECT_GROUP,
        throwOnSideEffect: true,
        timeout: PURITY_LIMIT_MS,
        silent: true,
      }).exceptionDetails
    } catch {
      // The time limit is reported as a failure of the command.
      return false
    }
  })
}

export function isDebugging(): boolean {
  return process.features.inspector && process.getBuiltinModule('node:inspector').url() !== undefined
}
