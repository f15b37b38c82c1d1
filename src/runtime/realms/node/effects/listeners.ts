import { EventEmitter, getEventListeners } from 'node:events'
import type { LiveTest } from '../../live-code.ts'
import { type Method, patch, symbolOf } from '../patch.ts'
import { type ListenerApi, ListenerEffect } from './listener-effect.ts'
import type { Ownership } from './ownership.ts'
import { net } from './servers/binding.ts'
import { ownedUpgrades, REQUEST_EVENTS } from './servers/connections.ts'
import { Listening } from './servers/listening.ts'

type Emitter = EventEmitter & { _events?: Record<string | symbol, object | object[] | undefined> }
type TargetOptions = Parameters<EventTarget['addEventListener']>[2]

/** A node of the linked list in which Node keeps an EventTarget's listeners. The head has no listener. */
interface Link {
  listener: object
  next?: Link
  previous?: Link
}

const emitters: ListenerApi<Emitter> = {
  list: (emitter, event) => EventEmitter.prototype.rawListeners.call(emitter, event),
  add: (emitter, event, listener) => void emitter.on(event, listener as Method),
  remove: (emitter, event, listener) => void emitter.removeListener(event, listener as Method),
  // A request that arrives while a reload awaits something would never be answered.
  staysOn: (emitter, event) => emitter instanceof net.Server && (event === 'connection' || REQUEST_EVENTS.has(event)),
  release: (emitter, remove) => Listening.afterHandOver(emitter, remove),
  sort(emitter, event, rank) {
    const listeners = emitter._events?.[event]
    if (Array.isArray(listeners)) listeners.sort((a: object, b: object) => rank(a) - rank(b))
  },
}

const targets: ListenerApi<EventTarget> = {
  list: (target, event) => getEventListeners(target, event),
  add: (target, event, listener, options) =>
    target.addEventListener(event as string, listener as Method, options as TargetOptions),
  remove: (target, event, listener, options) =>
    target.removeEventListener(event as string, listener as Method, {
      capture: Boolean(typeof options === 'object' ? (options as { capture?: boolean } | null)?.capture : options),
    }),
  staysOn: () => false,
  release: (_target, remove) => remove(),
  sort(target, event, rank) {
    const key = symbolOf(target, 'kEvents')
    let previous = key && (Reflect.get(target, key) as Map<unknown, Link>).get(event)
    if (!previous) return
    const links: Link[] = []
    for (let link = previous.next; link; link = link.next) links.push(link)
    for (const link of links.sort((a, b) => rank(a.listener) - rank(b.listener))) {
      link.previous = previous
      previous = previous.next = link
    }
    previous.next = undefined
  },
}

export function trackListeners(ownership: Ownership, isLive: LiveTest): void {
  /**
   * The listeners of a package that a statement does own: those that tie a WebSocket library to a server. Left behind,
   * they would answer each upgrade twice, and shut the library down when the replaced server closes.
   */
  function isWiring(emitter: Emitter, event: string | symbol): boolean {
    if (event === 'close') return emitter instanceof net.Server
    return ownership.inStatement && (event === 'upgrade' || (event === 'connection' && 'handleUpgrade' in emitter))
  }

  /** Set while `events.on` or `events.once` adds listeners for the program. */
  let isOnBehalf = false
  for (const name of ['on', 'once']) {
    patch(
      EventEmitter,
      name,
      (listen) =>
        function entry(...args: unknown[]): unknown {
          isOnBehalf = ownership.current() !== undefined && isLive(undefined, entry)
          try {
            return listen(...args)
          } finally {
            isOnBehalf = false
          }
        },
    )
  }

  const trackEmitter = (name: 'addListener' | 'prependListener'): Method =>
    patch(
      EventEmitter.prototype,
      name,
      (add) =>
        function entry(this: Emitter, event: string | symbol, listener: Method & { listener?: Method }): unknown {
          const result: unknown = add.call(this, event, listener)
          const owner = ownership.context && ownership.current()
          // `once` arrives here as a wrapper that names the real listener.
          if (!owner || !(isOnBehalf || isWiring(this, event) || isLive(listener.listener ?? listener, entry)))
            return result
          const effect = new ListenerEffect(emitters, this, event, listener)
          if (event === 'upgrade') ownedUpgrades.add(this)
          effect.fillVacancy(this, listener, name === 'prependListener')
          owner.adopt(effect)
          return result
        },
    )
  EventEmitter.prototype.on = trackEmitter('addListener')
  trackEmitter('prependListener')

  patch(
    EventTarget.prototype,
    'addEventListener',
    (add) =>
      function entry(this: EventTarget, ...args: [string, object, TargetOptions]): void {
        const owner = ownership.current()
        if (!owner || !(this instanceof EventTarget) || !isLive(args[1], entry)) return add.apply(this, args)
        const event = String(args[0])
        const before = targets.list(this, event).length
        add.apply(this, args)
        // Adding a listener twice does nothing, and the first one is not this statement's.
        if (targets.list(this, event).length === before) return
        const effect = new ListenerEffect(targets, this, event, args[1], args[2])
        effect.fillVacancy(this, args[1])
        owner.adopt(effect)
      },
  )
}
