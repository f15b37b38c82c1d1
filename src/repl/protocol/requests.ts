// The protocol's requests: one JSON object a line, each answered by one line with the same `id`.
import { toPrintedError } from '../../runtime/session/call-error.ts'
import type { Client, Outcome, PrintOptions } from '../client.ts'

type Request = Record<string, unknown>
export type Answer = Outcome | { ok: true }

class ProtocolError extends Error {
  override name = 'ProtocolError'
}

const OPERATIONS: Record<string, (request: Request, client: Client) => Promise<object | void>> = {
  eval: (request, client) => client.evaluate(codeOf(request), { ...printOf(request), asCode: request.asCode === true }),
  complete: (request, client) => client.complete(codeOf(request)),
  preview: async (request, client) => ({ value: await client.preview(codeOf(request), printOf(request)) }),
  interrupt: (_, client) => client.interrupt(),
  status: async (_, client) => ({ status: await client.status() }),
}

/** It never rejects. A line whose `id` cannot be read is answered with `id: null`. */
export async function answerLine(line: string, client: Client): Promise<{ id: unknown } & Answer> {
  let id: unknown = null
  try {
    const request = parse(line)
    id = request.id ?? null
    const { op } = request
    if (typeof op !== 'string' || !Object.hasOwn(OPERATIONS, op)) {
      const problem = op === undefined ? 'The request has no "op"' : `Unknown op ${JSON.stringify(op)}`
      throw new ProtocolError(`${problem}. Use one of: ${Object.keys(OPERATIONS).join(', ')}.`)
    }
    return { id, ok: true, ...(await OPERATIONS[op]!(request, client)) }
  } catch (thrown) {
    return { id, ok: false, error: toPrintedError(thrown) }
  }
}

function parse(line: string): Request {
  const example = 'Send one object a line, such as {"id":1,"op":"eval","code":"1 + 1"}.'
  let request: unknown
  try {
    request = JSON.parse(line)
  } catch (error) {
    throw new ProtocolError(`The line is not valid JSON (${(error as Error).message}). ${example}`)
  }
  if (typeof request === 'object' && request !== null && !Array.isArray(request)) return request as Request
  throw new ProtocolError(`The line is not a JSON object. ${example}`)
}

function codeOf({ op, code }: Request): string {
  if (typeof code === 'string') return code
  throw new ProtocolError(`The op "${op}" needs "code", a string.`)
}

function printOf({ colors, width }: Request): PrintOptions {
  return { colors: colors === true, width: typeof width === 'number' && width >= 1 ? Math.floor(width) : undefined }
}
