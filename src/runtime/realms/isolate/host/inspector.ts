// The isolate's inspector. Its messages interrupt running code, so they are answered even while the guest waits or loops.
import type { Runtime } from 'node:inspector'
import { type HostCalls, PROBE } from '../protocol.ts'
import type { InspectorSession, Isolate } from './isolated-vm.ts'

const GROUP = 'molt'
/** Bounds a preview of code that never returns. */
const PURITY_TIMEOUT_MS = 1000

type Probing = 'findObjects' | 'isPure' | 'readSlots' | 'namedKeys'
export type Probes = {
  [Name in Probing]: (...args: Parameters<HostCalls[Name]>) => Promise<ReturnType<HostCalls[Name]>>
}

export class Inspector implements Probes {
  readonly #isolate: Isolate
  readonly #session: InspectorSession
  readonly #waiting = new Map<number, (response: { result?: unknown; error?: { message: string } }) => void>()
  #lastId = 0
  #contextId: number | undefined

  constructor(isolate: Isolate) {
    this.#isolate = isolate
    const session = (this.#session = isolate.createInspectorSession())
    // isolated-vm runs no microtasks after this callback, so a promise resolved in it would stall.
    session.onResponse = (id, message) =>
      void setImmediate(() => {
        this.#waiting.get(id)?.(JSON.parse(message))
        this.#waiting.delete(id)
      })
    session.onNotification = (message) => {
      const { method, params } = JSON.parse(message)
      // The guest's context is the last to be made.
      if (method === 'Runtime.executionContextCreated' && params.context.name !== 'default') {
        this.#contextId = params.context.id
      }
    }
  }

  /** No turn may start meanwhile: a termination would end it, and a terminated turn's probe would mix with its own. */
  get isBusy(): boolean {
    return this.#waiting.size > 0
  }

  terminate(): void {
    // It is refused while an earlier one is in force.
    this.#post('Runtime.terminateExecution').catch(() => {})
  }

  findObjects(): Promise<void> {
    return this.#withSubject(async (prototypeObjectId) => {
      const query = { prototypeObjectId, objectGroup: GROUP }
      const { objects } = await this.#post<Runtime.QueryObjectsReturnType>('Runtime.queryObjects', query)
      await this.#callOn(objects.objectId, `function () { ${PROBE}.found = this }`)
    })
  }

  async isPure(): Promise<boolean> {
    const options = { throwOnSideEffect: true, timeout: PURITY_TIMEOUT_MS }
    try {
      return !(await this.#evaluate(`void (0, ${PROBE}.subject)()`, options)).exceptionDetails
    } catch {
      return false
    } finally {
      await this.#release()
    }
  }

  readSlots(names: string[]): Promise<void> {
    return this.#withSubject(async (objectId) => {
      const { internalProperties = [] } = await this.#properties(objectId)
      const values = names.map((name) => internalProperties.find((slot) => slot.name === name)?.value ?? {})
      await this.#callOn(objectId, `function (...values) { ${PROBE}.found = values }`, values)
    })
  }

  namedKeys(): Promise<string[]> {
    return this.#withSubject(async (objectId) => {
      const { result } = await this.#properties(objectId)
      return result.filter(({ symbol }) => !symbol).map(({ name }) => name)
    })
  }

  async #withSubject<T>(use: (objectId: string | undefined) => Promise<T>): Promise<T> {
    try {
      return await use((await this.#evaluate(`${PROBE}.subject`)).result.objectId)
    } finally {
      await this.#release()
    }
  }

  async #evaluate(expression: string, options: object = {}): Promise<Runtime.EvaluateReturnType> {
    if (this.#contextId === undefined) await Promise.all([this.#post('Runtime.enable'), this.#post('Runtime.disable')])
    const params = { expression, contextId: this.#contextId, objectGroup: GROUP, silent: true, ...options }
    return this.#post('Runtime.evaluate', params)
  }

  #properties(objectId: string | undefined): Promise<Runtime.GetPropertiesReturnType> {
    return this.#post('Runtime.getProperties', { objectId, ownProperties: true, nonIndexedPropertiesOnly: true })
  }

  #callOn(
    objectId: string | undefined,
    functionDeclaration: string,
    values: Runtime.CallArgument[] = [],
  ): Promise<void> {
    const args = values.map(({ objectId, value, unserializableValue }) => ({ objectId, value, unserializableValue }))
    return this.#post('Runtime.callFunctionOn', { objectId, functionDeclaration, arguments: args, silent: true })
  }

  #release(): Promise<void> {
    return this.#post('Runtime.releaseObjectGroup', { objectGroup: GROUP })
  }

  #post<Result = void>(method: string, params: object = {}): Promise<Result> {
    return new Promise((resolve, reject) => {
      // isolated-vm aborts the process on a message to an isolate that has passed its memory limit.
      if (this.#isolate.isDisposed) throw new Error('The sandbox is gone.')
      const id = ++this.#lastId
      this.#session.dispatchProtocolMessage(JSON.stringify({ id, method, params }))
      this.#waiting.set(id, ({ result, error }) =>
        error ? reject(new Error(error.message)) : resolve(result as Result),
      )
    })
  }
}
