// The Node realm's effects, driven through their port in this process, with every function counted as live code.
import { onTestFinished } from 'vitest'
import type { Effect, Kernel } from '../../src/runtime/ports.ts'
import { createNodeRealm } from '../../src/runtime/realms/node/index.ts'

const plainNextTick = process.nextTick

export const realm = createNodeRealm({ cwd: process.cwd(), live: true })
realm.connect({
  isLiveFunction: () => false,
  isLiveScript: (url: string) => url.endsWith('.test.ts'),
} as unknown as Kernel)

// Vitest puts the plain `nextTick` back whenever it reports progress.
let nextTick = process.nextTick
Object.defineProperty(process, 'nextTick', {
  get: () => nextTick,
  set: (value) => void (value !== plainNextTick && (nextTick = value)),
})

/** A top-level statement. What it starts is ended with the test. */
export class Statement {
  readonly effects: Effect[] = []
  #ended = false

  constructor() {
    onTestFinished(() => this.end())
  }

  run<T>(code: () => T): T {
    realm.effects.setCurrent(this)
    try {
      return code()
    } finally {
      realm.effects.setCurrent(undefined)
    }
  }

  adopt(effect: Effect) {
    if (this.#ended) effect.end()
    else this.effects.push(effect)
  }

  active() {
    return this.effects.filter((effect) => effect.isActive()).map((effect) => effect.kind)
  }

  end() {
    this.#ended = true
    for (const effect of this.effects) effect.end()
  }

  /** Starts a reload that replaces this statement. */
  replace() {
    const next = new Statement()
    for (const effect of this.effects) effect.suspend()
    return Object.assign(next, {
      commit: () => this.end(),
      reject: () => {
        next.end()
        for (const effect of this.effects) effect.resume()
      },
    })
  }
}

export async function started<T>(code: () => T): Promise<[Statement, Awaited<T>]> {
  const statement = new Statement()
  return [statement, await statement.run(code)]
}
