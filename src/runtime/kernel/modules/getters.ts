import type { Realm } from '../../ports.ts'

type Factory = (holder: object) => () => unknown

const factories = new Map<string, Factory>()

/**
 * A function that reads one property, such as `holder.exports.name`. Each path gets its own code, since V8 would make
 * a shared `holder[name]` slow for all of them.
 */
export function getterFor(realm: Realm, holder: object, ...path: string[]): () => unknown {
  const code = `o=>()=>o${path.map((key) => `[${JSON.stringify(key)}]`).join('')}`
  if (!factories.has(code)) factories.set(code, realm.run(code, 'molt:getter') as Factory)
  return factories.get(code)!(holder)
}
