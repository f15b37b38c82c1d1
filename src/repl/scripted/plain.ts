// The prompt without a screen: for a pipe, and for a terminal that cannot move its cursor.
import { createInterface } from 'node:readline'
import type { Client } from '../client.ts'
import { decodedInput } from './decoded-input.ts'
import { type Input, InputSplitter } from './input-splitter.ts'
import { isFailure, showEvent, showOutcome } from './plain-output.ts'

/** Runs until the input or the session ends. Returns false if a script had an error; a person's errors do not count. */
export function runPlain(client: Client, { banner }: { banner?: string }): Promise<boolean> {
  const isTyped = process.stdin.isTTY === true
  const splitter = new InputSplitter()
  const lines = createInterface({ input: decodedInput(process.stdin), terminal: false, crlfDelay: Infinity })
  let queue = Promise.resolve()
  let succeeded = true
  let hadInput = false
  let isOver = false
  let isAtMarker = false
  let lull: NodeJS.Immediate | undefined

  return new Promise((resolve) => {
    function leave(): void {
      isOver = true
      lines.close()
      process.off('SIGINT', interrupt)
      resolve(succeeded || isTyped)
    }

    function prompt(): void {
      if (!isTyped || isOver || isAtMarker) return
      isAtMarker = true
      process.stderr.write(splitter.isInsideInput ? '... ' : '> ')
    }

    function interrupt(): void {
      splitter.flush()
      isAtMarker = false
      process.stderr.write('\n')
      client.interrupt().catch(() => {})
      queue = queue.then(prompt)
    }

    async function run({ code }: Input): Promise<void> {
      if (isOver) return
      const outcome = await client.evaluate(code)
      // Why the session ended has been told already.
      if (!isOver) showOutcome(outcome)
      if (!outcome.ok) succeeded = false
      else if (outcome.action?.kind === 'exit') leave()
    }

    function enqueue(inputs: Input[]): void {
      hadInput ||= inputs.length > 0
      for (const input of inputs) queue = queue.then(() => run(input))
    }

    /** Whoever writes the input may be waiting for an answer, so a pause ends a complete input. */
    function onLull(): void {
      if (!splitter.isInsideInput) enqueue(splitter.flush())
      queue = queue.then(prompt)
    }

    lines.on('line', (line) => {
      isAtMarker = false
      enqueue(splitter.push(line))
      clearImmediate(lull)
      lull = setImmediate(onLull)
    })
    lines.on('error', ({ message }: Error) => {
      splitter.flush()
      queue = queue.then(() => {
        showOutcome({ ok: false, error: { name: 'Error', message } })
        succeeded = false
        leave()
      })
    })
    lines.on('close', () => {
      enqueue(splitter.flush())
      // With no input at all, files that were named on the command line still get to load.
      if (!hadInput) enqueue([{ code: '', line: 0 }])
      queue = queue.then(leave)
    })
    if (isTyped) process.on('SIGINT', interrupt)
    if (isTyped && banner) process.stderr.write(`${banner}\n`)
    client.subscribe((event) => {
      const breaksIn = isAtMarker && (event.event === 'notice' || event.event === 'reload')
      if (breaksIn) {
        isAtMarker = false
        process.stderr.write('\r')
      }
      if (isTyped || event.event !== 'notice' || event.level !== 'info') showEvent(event)
      if (breaksIn) prompt()
      if (isFailure(event)) succeeded = false
      if (event.event === 'closed') leave()
    })
    prompt()
  })
}
